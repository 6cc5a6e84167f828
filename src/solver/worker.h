/* What the threads share during a block, and what each does to one patch. */
#ifndef SB_SOLVER_WORKER_H
#define SB_SOLVER_WORKER_H

#include "solver/step.h"

#include <stdalign.h>

/* Sums are kept by patch and added in the patches' order, so that they do not depend on the
 * threads. */
typedef struct {
    alignas(64) sb_node_tally nodes;
    sb_cell_tally cells;
    double absorbed, slip_energy;
    double seconds; /* in this block, for sharing out the next */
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

void sb_move_patch(sb_worker *worker, int patch, int step);
void sb_close_patch(sb_worker *worker, int patch);

/* `step` is the one whose forces are posted; the block's length, for its end. */
void sb_post_rigid(sb_worker *worker, int patch, int step, int box);
void sb_collect_rigid(sb_worker *worker);
void sb_move_rigid(sb_worker *worker, int step);
void sb_fetch_rigid(sb_worker *worker);
/* One thread alone calls it. */
void sb_close_rigid(sb_worker *worker);

/* After a block, on one thread. */
sb_block_result sb_add_tallies(const sb_stepper *stepper);
void sb_add_readings(const sb_stepper *stepper, sb_boundary_reading *readings);
void sb_add_profiles(const sb_stepper *stepper, int threads, double seconds);

#endif
