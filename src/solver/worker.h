/* What the threads share during a block, and what each does to one patch. */
#ifndef SB_SOLVER_WORKER_H
#define SB_SOLVER_WORKER_H

#include "solver/step.h"

#include <omp.h>
#include <stdalign.h>

/* Sums are kept by patch and added in the patches' order, so that they do not depend on the
 * threads. */
typedef struct {
    alignas(64) sb_node_tally nodes;
    sb_cell_tally cells;
    double absorbed, slip_energy;
    double seconds; /* in recent blocks, for sharing out the next */
} sb_patch_tally;

/* Posts are read during the phase after the one that wrote them, while a quicker thread already
 * writes the next. So there are two boxes, used in turn. */
typedef struct {
    double *force, *damage_terms;
    bool *driving; /* for each patch: it posted damage terms */
    double *rigid; /* for each patch: its share of the rigid force, then of the rigid load */
} sb_mailbox;

/* Each thread steps its own copy of the rigid degrees of freedom, which saves a barrier. */
typedef struct {
    alignas(64) sb_stepper *shared;
    const sb_block *block;
    const sb_cell_loops *loops;
    int first_patch, end_patch;
    int force_box, damage_box; /* those last written */
    double *load;              /* of the patch in hand */
    double *rigid_displacement, *rigid_move, *rigid_momentum, *rigid_trend, *rigid_force,
        *rigid_load;
    sb_node_tally rigid_tally;
    double residual, posted_residual[2]; /* the largest damage residual that it met in a phase */
    sb_profile profile;
    double clock;
} sb_worker;

struct sb_stepper {
    sb_body *body;
    const sb_boundaries *boundaries;
    int boundary_count, rigid_dofs;
    sb_mailbox boxes[2];
    double *dilatation_box;
    sb_factors *factors; /* for each step of the block and its end, those of every condition */
    sb_patch_tally *tallies;
    double *readings; /* for each patch and boundary: its share of the displacement and force */
    double pinned_at[3];
    const double *no_load;
    sb_worker *workers;
    sb_profile *profile;
};

enum { SB_READING_SIZE = 6 };

/* Exact at both ends. */
static inline double sb_between(double from, double to, int step, int steps) {
    return step == steps ? to : from + (to - from) * step / steps;
}

/* Books the time since the last charge. */
static inline void sb_charge(sb_worker *worker, double *account) {
    const double now = omp_get_wtime();
    *account += now - worker->clock;
    worker->clock = now;
}

/* The same, for work that goes with one of the thread's own patches. */
static inline void sb_charge_patch(sb_worker *worker, int patch, double *account) {
    const double start = worker->clock;
    sb_charge(worker, account);
    worker->shared->tallies[patch].seconds += worker->clock - start;
}

static inline void sb_wait_for_all(sb_worker *worker) {
#pragma omp barrier
    worker->profile.barriers++;
    sb_charge(worker, &worker->profile.waiting);
}

/* force_step.c. Here and below, the force pass of `step` is the one that ends so many steps of the
 * block. */

/* For each patch in turn, once it has moved. Then every thread ends the pass. */
void sb_begin_forces(sb_worker *worker, int patch, int step);
void sb_end_forces(sb_worker *worker, int step);
/* After the barrier that follows. */
void sb_collect_forces(sb_worker *worker, int patch);
/* Every thread calls it, after the displacement was written from outside a step. */
void sb_renew_dilatation(sb_worker *worker);

/* damage_step.c */

/* Whether that force pass drives the damage. The last always does. */
bool sb_drives_damage(const sb_worker *worker, int step);
double sb_damage_floor(const sb_worker *worker, int step);
/* Whether any of the patch's nodes is above that floor. */
bool sb_damage_is_due(const sb_worker *worker, int patch, int step);
void sb_post_damage_terms(const sb_worker *worker, int patch);
void sb_update_damage(sb_worker *worker, int patch, int step);
/* A barrier that ends a phase. Returns the largest residual that any thread met in it. */
double sb_agree_on_residual(sb_worker *worker, int threads);
/* Sweeps at fixed strain. Returns the residual that the first one met. */
double sb_relax_damage(sb_worker *worker, int threads, int step);

/* motion.c */

void sb_move_patch(sb_worker *worker, int patch, int step);
void sb_close_patch(sb_worker *worker, int patch);

void sb_post_rigid(sb_worker *worker, int patch, int step, int box);
void sb_collect_rigid(sb_worker *worker);
void sb_move_rigid(sb_worker *worker, int step);
void sb_fetch_rigid(sb_worker *worker);
/* One thread alone calls it. */
void sb_close_rigid(sb_worker *worker);

/* stepper.c: after a block, on one thread. */
sb_block_result sb_add_tallies(const sb_stepper *stepper);
void sb_add_readings(const sb_stepper *stepper, sb_boundary_reading *readings);
void sb_add_profiles(const sb_stepper *stepper, int threads, double seconds);

#endif
