#include "output/history.h"

#include "output/file.h"
#include "support/commas.h"
#include "support/random.h"
#include "support/scratch.h"

#include <math.h>
#include <string.h>

TestSuite(history, .init = make_scratch, .fini = remove_scratch);

enum { ROWS = 100, READINGS = 5000, FORCE_COLUMN = 6 };

static sb_stage stage = {.name = "load"};
static sb_case spec = {.stage_count = 1, .stages = &stage, .output.history_rows = ROWS};
static sb_boundary_reading top = {.name = "top", .driven = true};
static double forces[READINGS + 1];
static sb_error error;

static sb_reading reading_at(int index) {
    top.force[1] = forces[index];
    return (sb_reading){.step = index,
                        .progress = (double)index / READINGS,
                        .on_path = true,
                        .stage_ended = index == READINGS,
                        .boundary_count = 1,
                        .boundaries = &top};
}

static sb_history *create(const char *name) {
    const sb_reading first = reading_at(0);
    return sb_history_create(&spec, &first, 2, in_scratch(name));
}

static sb_history *start(const char *name) {
    sb_history *history = create(name);
    const sb_reading first = reading_at(0);
    cr_assert_eq(sb_history_start(history, &first, &error), SB_OK);
    return history;
}

static void record(sb_history *history, int first, int last) {
    for (int i = first; i <= last; i++) {
        const sb_reading reading = reading_at(i);
        cr_assert_eq(sb_history_record(history, &reading, &error), SB_OK);
    }
}

static char *whole_history(const char *name) {
    sb_history *history = start(name);
    record(history, 1, READINGS);
    sb_history_free(history);
    return text_of(in_scratch(name));
}

/* Marks the steps that have a row, checks their order and their forces, and counts them. */
static int read_rows(const char *text, bool has_row[READINGS + 1]) {
    int count = 0, previous = -1;
    for (const char *end = strchr(text, '\n'); end[1]; end = strchr(end + 1, '\n'), count++) {
        char *field = strchr(end, ',');
        const int step = (int)strtod(field + 1, &field);
        cr_assert_gt(step, previous);
        for (int column = 2; column < FORCE_COLUMN; column++)
            field = strchr(field + 1, ',');
        cr_assert_eq(strtod(field + 1, NULL), forces[step]);
        has_row[previous = step] = true;
    }
    return count;
}

static void make_random_walk(uint64_t *seed) {
    for (int i = 1; i <= READINGS; i++)
        forces[i] = forces[i - 1] + random_between(seed, -1, 1);
}

Test(history, a_steady_force_gives_evenly_spaced_rows) {
    for (int i = 0; i <= READINGS; i++)
        forces[i] = 1e4 + i;
    bool has_row[READINGS + 1] = {0};
    cr_assert_eq(read_rows(whole_history("h.csv"), has_row), ROWS + 1);
    for (int i = 0; i <= READINGS; i += READINGS / ROWS)
        cr_assert(has_row[i]);
}

Test(history, a_sudden_fall_gets_rows_of_its_own) {
    for (int i = 0; i <= READINGS; i++)
        forces[i] = 100 - 20 * fmin(fmax(i - 2510, 0), 4);
    bool has_row[READINGS + 1] = {0};
    read_rows(whole_history("h.csv"), has_row);
    for (int i = 2511; i <= 2514; i++)
        cr_assert(has_row[i]);
}

Test(history, both_extremes_of_any_force_are_rows_and_the_count_stays_bounded) {
    for (uint64_t trial = 1; trial <= 20; trial++) {
        make_random_walk(&(uint64_t){trial});
        int highest = 0, lowest = 0;
        for (int i = 0; i <= READINGS; i++) {
            highest = forces[i] > forces[highest] ? i : highest;
            lowest = forces[i] < forces[lowest] ? i : lowest;
        }
        bool has_row[READINGS + 1] = {0};
        const int count = read_rows(whole_history("h.csv"), has_row);
        cr_assert(has_row[highest] && has_row[lowest] && has_row[0] && has_row[READINGS]);
        cr_assert(count > ROWS && count < 3 * ROWS, "%d rows", count);
    }
}

Test(history, a_trial_state_is_no_row_but_a_mechanism_is) {
    forces[3] = 1;
    forces[4] = 99;
    sb_history *history = start("h.csv");
    record(history, 1, 3);
    sb_reading trial = reading_at(4);
    trial.on_path = false;
    cr_assert_eq(sb_history_record(history, &trial, &error), SB_OK);
    sb_reading mechanism = reading_at(5);
    mechanism.stage_ended = true;
    mechanism.outcome = SB_COLLAPSED;
    cr_assert_eq(sb_history_record(history, &mechanism, &error), SB_OK);
    sb_history_free(history);
    bool has_row[READINGS + 1] = {0};
    read_rows(text_of(in_scratch("h.csv")), has_row);
    cr_assert(has_row[3] && !has_row[4] && has_row[5]);
}

static void copy_kept_state(sb_history *to, sb_history *from) {
    sb_saved_list target = {0}, source = {0};
    sb_history_keep(to, &target);
    sb_history_keep(from, &source);
    for (int i = 0; i < source.count; i++)
        memcpy(target.at[i].values, source.at[i].values, source.at[i].length * sizeof(double));
}

Test(history, resuming_at_any_reading_gives_the_unbroken_file) {
    uint64_t seed = 7;
    for (int trial = 0; trial < 10; trial++) {
        make_random_walk(&seed);
        const int stop = random_below(&seed, READINGS - 200);
        sb_history *broken = start("broken.csv"), *resumed = create("broken.csv");
        record(broken, 1, stop);
        copy_kept_state(resumed, broken);
        record(broken, stop + 1, stop + 130);
        cr_assert_eq(sb_history_flush(broken, &error), SB_OK);
        sb_history_free(broken);

        cr_assert(sb_history_is_intact(resumed));
        cr_assert_eq(sb_history_resume(resumed, &error), SB_OK);
        record(resumed, stop + 1, READINGS);
        sb_history_free(resumed);
        cr_assert_str_eq(text_of(in_scratch("broken.csv")), whole_history("whole.csv"));
    }
}

Test(history, an_edited_file_is_noticed) {
    sb_history *history = start("h.csv");
    char *text = text_of(in_scratch("h.csv"));
    *strchr(text, ',') = ';';
    cr_assert_eq(sb_file_replace(in_scratch("h.csv"), text, &error), SB_OK);
    cr_assert_not(sb_history_is_intact(history));
    sb_history_free(history);
}

Test(history, names_stay_text) {
    top.name = "a,\"b\"";
    stage.name = "=1+1";
    const char *text = whole_history("h.csv");
    cr_assert_not_null(strstr(text, "time,\"a,\"\"b\"\"_ux\","));
    cr_assert_not_null(strstr(text, "\n'=1+1,0,"));
}

Test(history, a_decimal_comma_in_the_locale_changes_nothing) {
    make_random_walk(&(uint64_t){1});
    const char *plain = whole_history("plain.csv");
    use_decimal_commas();
    cr_assert(strcmp(whole_history("commas.csv"), plain) == 0);
    cr_assert_str_eq(localeconv()->decimal_point, ",");
}
