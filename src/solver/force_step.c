/* The forces' part of a step: the cell loops of each patch, and the exchange of their sums. */
#include "solver/worker.h"

#include <math.h>

void sb_collect_forces(sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    const double *mail = worker->shared->boxes[worker->force_box].force;
    if (body->dim == 2)
        sb_collect(&body->layout, &body->layout.patches[p], 2, mail, body->patches[p].force);
    else
        sb_collect(&body->layout, &body->layout.patches[p], 3, mail, body->patches[p].force);
    sb_charge_patch(worker, p, &worker->profile.exchange);
}

static bool averages_dilatation(const sb_patch *patch) {
    return sb_averages_dilatation(&SB_SHAPES[patch->type]);
}

static void post_dilatation(sb_worker *worker, int p) {
    const sb_body *body = worker->shared->body;
    worker->loops->dilatation(&body->patches[p]);
    sb_post(&body->layout, &body->layout.patches[p], 1, body->patches[p].dilatation,
            worker->shared->dilatation_box);
    sb_charge_patch(worker, p, &worker->profile.cells);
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
    const bool drives = sb_drives_damage(worker, step) && sb_damage_is_due(worker, p, step);
    const sb_block *block = worker->block;
    const sb_pass pass = {block->response == SB_EVOLVE && !drives ? SB_SLIDE : block->response,
                          step == block->steps, catch_up(block), sb_damage_floor(worker, step)};
    worker->loops->forces(patch, pass, &shared->tallies[p].cells);
    sb_charge_patch(worker, p, &worker->profile.cells);
    if (body->dim == 2)
        sb_post(&body->layout, &body->layout.patches[p], 2, patch->force, shared->boxes[box].force);
    else
        sb_post(&body->layout, &body->layout.patches[p], 3, patch->force, shared->boxes[box].force);
    sb_post_rigid(worker, p, step, box);
    if (drives)
        sb_post_damage_terms(worker, p);
}

/* A patch that averages its dilatation needs that of its neighbours first. */
static void finish_patch(sb_worker *worker, int p, int step) {
    if (!averages_dilatation(&worker->shared->body->patches[p]))
        return;
    average_dilatation(worker, p);
    post_forces(worker, p, step);
}

/* Whether its neighbours lie within this thread's run, so that it need not wait for the barrier. */
static bool is_inland(const sb_worker *worker, int p) {
    const sb_extent *extent = &worker->shared->body->layout.patches[p];
    return extent->first_near >= worker->first_patch && extent->last_near < worker->end_patch;
}

/* Finishes those for which `p` was the last to wait for, while they are still in cache. */
static void finish_around(sb_worker *worker, int p, int step) {
    const sb_extent *patches = worker->shared->body->layout.patches;
    for (int k = 0; k <= patches[p].neighbour_count; k++) {
        const int near = k < patches[p].neighbour_count ? patches[p].neighbours[k] : p;
        if (patches[near].last_near == p && is_inland(worker, near))
            finish_patch(worker, near, step);
    }
}

void sb_begin_forces(sb_worker *worker, int p, int step) {
    const sb_body *body = worker->shared->body;
    if (averages_dilatation(&body->patches[p]))
        post_dilatation(worker, p);
    else
        post_forces(worker, p, step);
    if (body->averages_dilatation)
        finish_around(worker, p, step);
}

void sb_end_forces(sb_worker *worker, int step) {
    if (worker->shared->body->averages_dilatation) {
        sb_wait_for_all(worker);
        for (int p = worker->first_patch; p < worker->end_patch; p++)
            if (!is_inland(worker, p))
                finish_patch(worker, p, step);
    }
    worker->force_box = !worker->force_box;
}

void sb_renew_dilatation(sb_worker *worker) {
    const sb_patch *patches = worker->shared->body->patches;
    for (int p = worker->first_patch; p < worker->end_patch; p++)
        if (averages_dilatation(&patches[p]))
            post_dilatation(worker, p);
    sb_wait_for_all(worker);
    for (int p = worker->first_patch; p < worker->end_patch; p++)
        if (averages_dilatation(&patches[p]))
            average_dilatation(worker, p);
}
