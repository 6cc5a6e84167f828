/* The stepper's memory, and the sums over patches that end a block. */
#include "solver/worker.h"

#include <math.h>
#include <string.h>

static bool make_worker(sb_stepper *stepper, sb_worker *worker) {
    sb_body *body = stepper->body;
    worker->shared = stepper;
    worker->load = SB_ALLOC(&body->pool, double, body->layout.most_nodes * body->dim);
    double **const arrays[] = {&worker->rigid_displacement, &worker->rigid_move,
                               &worker->rigid_momentum,     &worker->rigid_trend,
                               &worker->rigid_force,        &worker->rigid_load};
    bool made = worker->load != NULL;
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++) {
        *arrays[i] = SB_ALLOC(&body->pool, double, stepper->rigid_dofs);
        made &= *arrays[i] != NULL;
    }
    return made;
}

static bool make_mailbox(const sb_stepper *stepper, sb_mailbox *box) {
    sb_body *body = stepper->body;
    const size_t posts = (size_t)body->layout.post_count,
                 patches = (size_t)body->layout.patch_count;
    *box = (sb_mailbox){.force = SB_ALLOC(&body->pool, double, posts * body->dim),
                        .damage_terms = SB_ALLOC(&body->pool, double, 2 * posts),
                        .driving = SB_ALLOC(&body->pool, bool, patches),
                        .rigid = SB_ALLOC(&body->pool, double, 2 * patches * stepper->rigid_dofs)};
    return box->force && box->damage_terms && box->driving && box->rigid;
}

sb_stepper *sb_make_stepper(sb_body *body, const sb_boundaries *boundaries,
                            const sb_boundary_names *names, sb_profile *profile) {
    sb_pool *pool = &body->pool;
    const size_t patches = (size_t)body->layout.patch_count;
    sb_stepper *stepper = SB_ALLOC(pool, sb_stepper, 1);
    if (!stepper)
        return NULL;
    *stepper = (sb_stepper){
        .body = body,
        .boundaries = boundaries,
        .boundary_count = names->count,
        .rigid_dofs = names->count * SB_RIGID_DOFS,
        .dilatation_box = SB_ALLOC(pool, double, body->layout.post_count),
        .factors = SB_ALLOC(pool, sb_factors, (SB_BLOCK_STEPS + 1) * names->entry_count),
        .tallies = SB_ALLOC(pool, sb_patch_tally, patches),
        .readings = SB_ALLOC(pool, double, patches * names->count * SB_READING_SIZE),
        .no_load = SB_ALLOC(pool, double, body->layout.most_nodes * body->dim),
        .workers = SB_ALLOC(pool, sb_worker, body->threads),
        .profile = profile,
    };
    if (!stepper->dilatation_box || !stepper->factors || !stepper->tallies || !stepper->readings ||
        !stepper->no_load || !stepper->workers || !make_mailbox(stepper, &stepper->boxes[0]) ||
        !make_mailbox(stepper, &stepper->boxes[1]))
        return NULL;
    for (int t = 0; t < body->threads; t++)
        if (!make_worker(stepper, &stepper->workers[t]))
            return NULL;
    for (size_t p = 0; p < patches; p++)
        stepper->tallies[p].seconds = 1e-8 * body->patches[p].cell_count;
    return stepper;
}

sb_block_result sb_add_tallies(const sb_stepper *stepper) {
    sb_block_result sum = {.nodes = stepper->workers[0].rigid_tally};
    for (int p = 0; p < stepper->body->layout.patch_count; p++) {
        const sb_node_tally *nodes = &stepper->tallies[p].nodes;
        const sb_cell_tally *cells = &stepper->tallies[p].cells;
        sum.nodes.internal_work += nodes->internal_work;
        sum.nodes.external_work += nodes->external_work;
        sum.nodes.damping_work += nodes->damping_work;
        sum.nodes.stiffness += nodes->stiffness;
        sum.nodes.kinetic += nodes->kinetic;
        sum.nodes.carried_kinetic += nodes->carried_kinetic;
        sum.cells.friction_work += cells->friction_work;
        sum.cells.strain_energy += cells->strain_energy;
        sum.cells.loading_energy += cells->loading_energy;
        sum.cells.fracture_energy += cells->fracture_energy;
        sum.cells.threshold_ratio = fmax(sum.cells.threshold_ratio, cells->threshold_ratio);
        sum.cells.max_damage = fmax(sum.cells.max_damage, cells->max_damage);
        sum.cells.weakened_volume += cells->weakened_volume;
        sum.cells.would_yield |= cells->would_yield;
        sum.absorbed += stepper->tallies[p].absorbed;
    }
    return sum;
}

double sb_slip_energy(const sb_stepper *stepper) {
    double energy = 0;
    for (int p = 0; p < stepper->body->layout.patch_count; p++)
        energy += stepper->tallies[p].slip_energy;
    return energy;
}

void sb_add_readings(const sb_stepper *stepper, sb_boundary_reading *readings) {
    for (int b = 0; b < stepper->boundary_count; b++) {
        double sum[SB_READING_SIZE] = {0};
        for (int p = 0; p < stepper->body->layout.patch_count; p++)
            for (int i = 0; i < SB_READING_SIZE; i++)
                sum[i] +=
                    stepper
                        ->readings[((size_t)p * stepper->boundary_count + b) * SB_READING_SIZE + i];
        memcpy(readings[b].displacement, sum, sizeof readings[b].displacement);
        memcpy(readings[b].force, sum + 3, sizeof readings[b].force);
    }
}

/* Whatever part of the region's time a thread did not account for, it spent waiting to start. */
void sb_add_profiles(const sb_stepper *stepper, int threads, double seconds) {
    sb_profile *total = stepper->profile;
    total->waiting += seconds;
    for (int t = 0; t < threads; t++) {
        const sb_profile *own = &stepper->workers[t].profile;
        total->nodes += own->nodes / threads;
        total->cells += own->cells / threads;
        total->damage += own->damage / threads;
        total->exchange += own->exchange / threads;
        total->measuring += own->measuring / threads;
        total->waiting -=
            (own->nodes + own->cells + own->damage + own->exchange + own->measuring) / threads;
    }
    total->steps += stepper->workers[0].block->steps;
    total->barriers += stepper->workers[0].profile.barriers;
    total->damage_sweeps += stepper->workers[0].profile.damage_sweeps;
}
