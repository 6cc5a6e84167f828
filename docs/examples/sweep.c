/* Runs the biaxial test for several cohesions and prints the peak force of each.
 *
 *     cc sweep.c $(pkg-config --cflags --libs shearband) -o sweep
 *     ./sweep biaxial.cfg [KEY=VALUE]...
 */
#include <shearband.h>

#include <stdio.h>

static void print_warning(const char *text, void *context) {
    (void)context;
    (void)fprintf(stderr, "warning: %s\n", text);
}

static sb_status run_with_cohesion(sb_job *job, int kilopascals, sb_error *error) {
    char value[32], folder[64];
    (void)snprintf(value, sizeof value, "%d kPa", kilopascals);
    (void)snprintf(folder, sizeof folder, "results/cohesion-%d", kilopascals);
    /* With `resume`, a second sweep skips what is finished and continues what is not. */
    const sb_run_options options = {.folder = folder, .resume = true, .on_warning = print_warning};

    sb_status status = sb_job_set(job, "materials.clay.cohesion", value, error);
    if (status == SB_OK)
        status = sb_job_run(job, &options, error);
    if (status == SB_OK)
        printf("cohesion %s: peak %.2f kN/m\n", value,
               -sb_job_number(job, "boundaries.top.peak_force.y") / 1e3);
    return status;
}

int main(int count, char **words) {
    if (count < 2) {
        (void)fprintf(stderr, "usage: sweep CASE.cfg [KEY=VALUE]...\n");
        return SB_BAD_INPUT;
    }
    sb_job *job = NULL;
    sb_error error;
    sb_status status = sb_job_load(words[1], count - 2, (const char **)words + 2, &job, &error);
    for (int kilopascals = 30; kilopascals <= 50 && status == SB_OK; kilopascals += 10)
        status = run_with_cohesion(job, kilopascals, &error);
    if (status != SB_OK)
        (void)fprintf(stderr, "error: %s\n", error.message);
    sb_job_free(job);
    return (int)status;
}
