#include "solver/worker.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

static void charge(sb_worker *worker, double *account) {
    const double now = omp_get_wtime();
    *account += now - worker->clock;
    worker->clock = now;
}

static void wait_for_all(sb_worker *worker) {
#pragma omp barrier
    worker->profile.barriers++;
    charge(worker, &worker->profile.waiting);
}

/* Whether the force pass that ends `step` steps of the block drives the damage. The last always
 * does. */
static bool drives_damage(const sb_worker *worker, int step) {
    const sb_block *block = worker->block;
    return block->response == SB_EVOLVE && worker->shared->body->softens &&
           (block->steps - step) % block->damage_interval == 0;
}

static double damage_floor(const sb_worker *worker, int step) {
    return step == worker->block->steps ? -1 : worker->block->damage_floor;
}

/* Whether any of the patch's nodes may take damage from that pass. */
static bool is_due(const sb_worker *worker, int p, int step) {
    return worker->shared->body->patches[p].most_damage > damage_floor(worker, step);
}

static void collect_forces(sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    const double *mail = worker->shared->boxes[worker->force_box].force;
    if (body->dim == 2)
        sb_collect(&body->layout, &body->layout.patches[p], 2, mail, body->patches[p].force);
    else
        sb_collect(&body->layout, &body->layout.patches[p], 3, mail, body->patches[p].force);
    charge(worker, &worker->profile.exchange);
}

static void post_damage_terms(const sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    const sb_mailbox *box = &worker->shared->boxes[!worker->damage_box];
    if (!body->patches[p].driving)
        return;
    sb_post(&body->layout, &body->layout.patches[p], 2, body->patches[p].damage_terms,
            box->damage_terms);
    if (!box->driving[p])
        box->driving[p] = true;
}

/* Only a patch that drives damage, or lies next to one, has anything to do. */
static void update_damage(sb_worker *worker, int p, int step) {
    const sb_body *body = worker->shared->body;
    const sb_extent *extent = &body->layout.patches[p];
    const sb_mailbox *box = &worker->shared->boxes[worker->damage_box];
    if (!is_due(worker, p, step))
        return;
    bool reached = box->driving[p];
    for (int k = 0; !reached && k < extent->neighbour_count; k++)
        reached = box->driving[extent->neighbours[k]];
    if (!reached || !body->patches[p].law->softens)
        return;
    sb_collect(&body->layout, extent, 2, box->damage_terms, body->patches[p].damage_terms);
    worker->residual =
        fmax(worker->residual,
             body->kernel->update_damage(&body->patches[p], damage_floor(worker, step)));
    charge(worker, &worker->profile.damage);
}

/* Ends a phase that updated the damage, and returns the largest residual that any thread met. */
static double agree_on_residual(sb_worker *worker, int threads) {
    worker->damage_box = !worker->damage_box;
    worker->posted_residual[worker->damage_box] = worker->residual;
    worker->residual = 0;
    wait_for_all(worker);
    double residual = 0;
    for (int t = 0; t < threads; t++)
        residual = fmax(residual, worker->shared->workers[t].posted_residual[worker->damage_box]);
    return residual;
}

/* A band lies in few patches, and they are neighbours; dealing them out in turn shares the work.
 * Returns the residual that the first sweep met. */
static double relax_damage(sb_worker *worker, int threads, int step) {
    const sb_body *body = worker->shared->body;
    double residual = INFINITY, first = 0;
    for (int sweep = 0;
         sweep < worker->block->most_sweeps && residual > worker->block->damage_tolerance;
         sweep++) {
        for (int p = omp_get_thread_num(); p < body->layout.patch_count; p += threads) {
            sb_patch *patch = &body->patches[p];
            if (!is_due(worker, p, step))
                continue;
            update_damage(worker, p, step);
            patch->driving |= patch->most_damage > 0;
            if (patch->driving)
                worker->loops->damage_terms(patch);
            post_damage_terms(worker, p);
        }
        charge(worker, &worker->profile.damage);
        worker->profile.damage_sweeps++;
        residual = agree_on_residual(worker, threads);
        if (sweep == 0)
            first = residual;
    }
    return first;
}

static bool averages_dilatation(const sb_patch *patch) {
    return SB_SHAPES[patch->type].modes == 0;
}

static void post_dilatation(sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    worker->loops->dilatation(&body->patches[p]);
    sb_post(&body->layout, &body->layout.patches[p], 1, body->patches[p].dilatation,
            worker->shared->dilatation_box);
    charge(worker, &worker->profile.cells);
}

/* Within one material only: the dilatation jumps where the material does. */
static void average_dilatation(const sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    const sb_extent *extent = &body->layout.patches[p];
    double *dilatation = body->patches[p].dilatation;
    const float *inverse_volume = body->inverse_volume + extent->first_node;
    sb_collect_from(&body->layout, extent, 1, worker->shared->dilatation_box,
                    extent->first_kindred_post, extent->end_kindred_post, dilatation);
#pragma omp simd
    for (int node = 0; node < extent->node_count; node++)
        dilatation[node] *= inverse_volume[node];
}

static double catch_up(const sb_block *block) {
    if (block->steps == 0)
        return 1;
    return fmin(1, block->catch_up_rate * fmin(block->damage_interval, block->steps));
}

static void post_forces(sb_worker *worker, int p, int step) {
    const sb_stepper *shared = worker->shared;
    const sb_body *body = shared->body;
    sb_patch *patch = &body->patches[p];
    const int box = !worker->force_box;
    const bool drives = drives_damage(worker, step) && is_due(worker, p, step);
    const sb_block *block = worker->block;
    const sb_pass pass = {block->response == SB_EVOLVE && !drives ? SB_SLIDE : block->response,
                          step == block->steps, catch_up(block), damage_floor(worker, step)};
    worker->loops->forces(patch, pass, &shared->tallies[p].cells);
    charge(worker, &worker->profile.cells);
    if (body->dim == 2)
        sb_post(&body->layout, &body->layout.patches[p], 2, patch->force, shared->boxes[box].force);
    else
        sb_post(&body->layout, &body->layout.patches[p], 3, patch->force, shared->boxes[box].force);
    sb_post_rigid(worker, p, step, box);
    if (drives)
        post_damage_terms(worker, p);
}

/* Moves the nodes from `step` to the next and finds the forces there, patch by patch while each is
 * in cache. Step -1 only finds the forces. */
static void take_step(sb_worker *worker, int step) {
    const sb_stepper *shared = worker->shared;
    const sb_body *body = shared->body;
    if (step > 0)
        sb_collect_rigid(worker);
    if (step >= 0)
        sb_move_rigid(worker, step);
    for (int p = worker->first_patch; p < worker->end_patch; p++) {
        const double start = worker->clock;
        if (step > 0)
            collect_forces(worker, p);
        if (step > 0 && drives_damage(worker, step))
            update_damage(worker, p, step);
        if (step >= 0)
            sb_move_patch(worker, p, step);
        charge(worker, &worker->profile.nodes);
        if (averages_dilatation(&body->patches[p]))
            post_dilatation(worker, p);
        else
            post_forces(worker, p, step + 1);
        shared->tallies[p].seconds += worker->clock - start;
    }
    if (body->averages_dilatation) {
        wait_for_all(worker);
        /* Backwards, so that the patches still in cache go first. */
        for (int p = worker->end_patch - 1; p >= worker->first_patch; p--) {
            const double start = worker->clock;
            if (averages_dilatation(&body->patches[p])) {
                average_dilatation(worker, p);
                post_forces(worker, p, step + 1);
            }
            shared->tallies[p].seconds += worker->clock - start;
        }
    }
    worker->force_box = !worker->force_box;
}

/* Each step updates the damage once at no extra barrier. When the residual that a step's strain
 * leaves is too large, sweeps at fixed strain follow the next. Returns that residual, unless it
 * shows only when the block closes. */
static double take_steps(sb_worker *worker, int threads, bool *swept) {
    const sb_block *block = worker->block;
    double left = block->damage_residual;
    *swept = true;
    for (int step = block->steps > 0 ? 0 : -1; step < block->steps; step++) {
        take_step(worker, step);
        const double met = agree_on_residual(worker, threads);
        if (!*swept && drives_damage(worker, step))
            left = met;
        *swept = block->most_sweeps > 0 && drives_damage(worker, step + 1) &&
                 left > block->damage_tolerance;
        if (*swept)
            left = relax_damage(worker, threads, step + 1);
    }
    return left;
}

static double pin_displacement(const sb_stepper *stepper, int axis) {
    const sb_body *body = stepper->body;
    const sb_index pin = stepper->boundaries->pins[axis];
    return pin < 0 ? 0 : body->now.displacement[(size_t)body->layout.home[pin] * body->dim + axis];
}

static void return_to_pins(sb_worker *worker) {
    const sb_stepper *shared = worker->shared;
    const int dim = shared->body->dim;
    for (int axis = 0; axis < dim; axis++) {
        if (shared->boundaries->pins[axis] < 0)
            continue;
        const double drift = pin_displacement(shared, axis) - shared->pinned_at[axis];
        wait_for_all(worker);
        for (int p = worker->first_patch; p < worker->end_patch; p++)
            for (int node = 0; node < shared->body->patches[p].node_count; node++)
                shared->body->patches[p].displacement[node * dim + axis] -= drift;
        charge(worker, &worker->profile.measuring);
    }
}

static void close_block(sb_worker *worker) {
    return_to_pins(worker);
    sb_collect_rigid(worker);
    for (int p = worker->first_patch; p < worker->end_patch; p++) {
        collect_forces(worker, p);
        if (drives_damage(worker, worker->block->steps))
            update_damage(worker, p, worker->block->steps);
        sb_close_patch(worker, p);
        charge(worker, &worker->profile.measuring);
    }
}

/* Contiguous runs of patches that took about equally long in the last block. */
static void share_out_patches(sb_stepper *stepper, int threads) {
    const int count = stepper->body->layout.patch_count;
    double total = 0, given = 0;
    for (int p = 0; p < count; p++)
        total += stepper->tallies[p].seconds;
    for (int t = 0, p = 0; t < threads; t++) {
        stepper->workers[t].first_patch = p;
        while (p < count && (t == threads - 1 ||
                             given + stepper->tallies[p].seconds / 2 < total * (t + 1) / threads))
            given += stepper->tallies[p++].seconds;
        stepper->workers[t].end_patch = p;
    }
}

static sb_worker *enlist(sb_stepper *stepper, const sb_block *block) {
    const int threads = omp_get_num_threads();
    /* The runtime may grant fewer threads than were asked for. */
    if (threads != stepper->body->threads) {
#pragma omp single
        share_out_patches(stepper, threads);
    }
    sb_worker *worker = &stepper->workers[omp_get_thread_num()];
    worker->block = block;
    const sb_kernel *kernel = stepper->body->kernel;
    worker->loops = block->single ? kernel->in_single : kernel->in_double;
    worker->force_box = worker->damage_box = 0;
    worker->profile = (sb_profile){0};
    worker->clock = omp_get_wtime();
    for (int p = worker->first_patch; p < worker->end_patch; p++)
        stepper->tallies[p] = (sb_patch_tally){.seconds = 0.8 * stepper->tallies[p].seconds};
    sb_fetch_rigid(worker);
    return worker;
}

/* Ahead of a wave front the field dies away through the denormal numbers, which are very slow. */
static unsigned flush_denormals(void) {
#ifdef __x86_64__
    const unsigned flush_results = 0x8000, flush_inputs = 0x40, before = _mm_getcsr();
    _mm_setcsr(before | flush_results | flush_inputs);
    return before;
#else
    return 0;
#endif
}

static void restore_denormals(unsigned before) {
#ifdef __x86_64__
    _mm_setcsr(before);
#else
    (void)before;
#endif
}

static void prepare(sb_stepper *stepper, const sb_block *block) {
    const sb_boundaries *boundaries = stepper->boundaries;
    for (int step = 0; step <= block->steps; step++)
        for (int c = 0; c < boundaries->count; c++)
            stepper->factors[step * boundaries->count + c] = sb_factors_at(
                &boundaries->conditions[c],
                sb_between(block->from.progress, block->to.progress, step, block->steps));
    for (int axis = 0; axis < stepper->body->dim; axis++)
        stepper->pinned_at[axis] = pin_displacement(stepper, axis);
    share_out_patches(stepper, stepper->body->threads);
}

sb_block_result sb_run_block(sb_stepper *stepper, const sb_block *block,
                             sb_boundary_reading *readings) {
    prepare(stepper, block);
    int team = 1;
    double residual = 0;
    const double start = omp_get_wtime();
#pragma omp parallel num_threads(stepper->body->threads)
    {
        const unsigned denormals = flush_denormals();
        const int threads = omp_get_num_threads();
        sb_worker *worker = enlist(stepper, block);
        bool swept;
        const double left = take_steps(worker, threads, &swept);
        close_block(worker);
        const double met = agree_on_residual(worker, threads);
        if (worker == stepper->workers) {
            sb_close_rigid(worker);
            residual = swept ? left : met;
            team = threads;
        }
        restore_denormals(denormals);
    }
    sb_add_profiles(stepper, team, omp_get_wtime() - start);
    sb_add_readings(stepper, readings);
    sb_block_result result = sb_add_tallies(stepper);
    result.damage_residual =
        drives_damage(stepper->workers, block->steps) ? residual : block->damage_residual;
    return result;
}

void sb_adopt_deformation(sb_stepper *stepper, const sb_block *block,
                          sb_boundary_reading *readings) {
    sb_body *body = stepper->body;
    sb_find_active_cells(body);
    for (int box = 0; box < 2; box++) {
        memset(stepper->boxes[box].driving, 0, (size_t)body->layout.patch_count * sizeof(bool));
        memset(stepper->boxes[box].damage_terms, 0,
               2 * (size_t)body->layout.post_count * sizeof(double));
    }
    prepare(stepper, block);
#pragma omp parallel num_threads(body->threads)
    {
        const unsigned denormals = flush_denormals();
        sb_worker *worker = enlist(stepper, block);
        for (int p = worker->first_patch; p < worker->end_patch; p++)
            if (averages_dilatation(&body->patches[p]))
                post_dilatation(worker, p);
        wait_for_all(worker);
        for (int p = worker->first_patch; p < worker->end_patch; p++) {
            if (averages_dilatation(&body->patches[p]))
                average_dilatation(worker, p);
            sb_close_patch(worker, p);
        }
        restore_denormals(denormals);
    }
    sb_add_readings(stepper, readings);
}
