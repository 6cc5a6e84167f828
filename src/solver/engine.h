/* The inside of a simulation, and what its parts ask of one another. */
#ifndef SB_SOLVER_ENGINE_H
#define SB_SOLVER_ENGINE_H

#include "solver/course.h"
#include "solver/step.h"

typedef struct {
    sb_cell_address address;
    double weights[SB_MAX_CORNERS];
} sb_probe_site;

struct sb_simulation {
    const sb_case *spec;
    sb_warnings *warnings;
    sb_body body;
    sb_boundary_names names;
    sb_boundaries boundaries;
    sb_stepper *stepper;
    sb_course course;
    sb_deformation stable; /* the last that stood, where strength is reduced */
    sb_probe_site *probe_sites;
    sb_boundary_reading *boundary_readings;
    sb_probe_reading *probe_readings;
    sb_reading reading;
    sb_sizing sizing;
    sb_profile profile;
    int state_count;
    struct sb_state_entry *state;
    sb_pool pool;
};

static inline const sb_stage *sb_present_stage(const sb_simulation *simulation) {
    return &simulation->spec->stages[simulation->course.stage];
}

/* drive.c: blocks of steps, with the energy accounts. */

/* No steps, at the present loading; the caller sets what is to differ. */
sb_block sb_standing_block(const sb_simulation *simulation, sb_response response);
sb_loading sb_loading_at(const sb_simulation *simulation, double position);
/* `wanted` rounded down to a length that a block may have now. */
int sb_block_length(const sb_simulation *simulation, double wanted);
/* Leaves the nodes with only a trace of damage to the block's last step, where that does no harm.
 */
void sb_let_traces_wait(const sb_simulation *simulation, sb_block *block);
/* Whether the rounding of single precision stays well below the tolerance. */
bool sb_single_suffices(const sb_simulation *simulation);
sb_block_result sb_drive(sb_simulation *simulation, const sb_block *block);
sb_block_result sb_refresh(sb_simulation *simulation, sb_response response);
/* Takes the momentum out, and books it as damped. */
void sb_halt(sb_simulation *simulation);

/* relaxation.c: damped motion towards rest. */

typedef enum { SB_MOVING, SB_AT_REST, SB_RUNNING_AWAY } sb_rest;

/* Of whatever moved most in the block's last step, by Rayleigh's quotient; 0 if nothing is
 * strained. */
double sb_frequency_of(const sb_block_result *result);
void sb_begin_hold(sb_simulation *simulation);
/* Takes in a block's motion, and returns the error that it implies over the tolerance. */
double sb_gauge_unrest(sb_simulation *simulation, const sb_block *block,
                       const sb_block_result *result);
/* One block at constant load. `allowance` is the unrest, over the tolerance, that counts as rest.
 */
sb_rest sb_hold(sb_simulation *simulation, sb_response response, double allowance);
/* One step that jumps to a loading with the body frozen, and starts a hold there. */
void sb_jump(sb_simulation *simulation, double position);

/* watch.c: a hold that notices small slides. */

void sb_begin_watch(sb_simulation *simulation);
/* One block. With `for_show`, a slide goes on until its slip is plain in a picture. */
sb_rest sb_watch(sb_simulation *simulation, bool for_show);

/* The stages, each a beginning and one block at a time. */

sb_status sb_begin_stage(sb_simulation *simulation, sb_error *error);
sb_status sb_advance_stage(sb_simulation *simulation, sb_error *error);
sb_status sb_begin_quasi_static(sb_simulation *simulation, sb_error *error);
sb_status sb_advance_quasi_static(sb_simulation *simulation, sb_error *error);
sb_status sb_advance_reduction(sb_simulation *simulation, sb_error *error);
double sb_dynamic_step_count(const sb_stage *stage, double stable_step);

/* loads.c: the loads that act on every node. */

sb_status sb_apply_initial_loads(sb_simulation *simulation, sb_error *error);
/* Makes the change of pore pressure over this stage the ramp load. */
sb_status sb_ramp_water(sb_simulation *simulation, sb_error *error);
/* Makes the ramp load, at its full value, part of the dead load. */
void sb_fold_ramp(sb_body *body);
/* Adds the dead load that holds the initial stress at rest under the top-level loads. */
void sb_balance_initial_stress(sb_simulation *simulation);
/* After the initial stress was rewritten: renews what derives from it, and adds the dead load that
 * leaves the balance of forces as it was. */
sb_status sb_adopt_initial_stress(sb_simulation *simulation, sb_error *error);
/* These two give a value for each nodal degree of freedom, to be released to the body's pool. The
 * first is the dead and the boundary loads; the second, what is out of balance as a stage starts.
 */
double *sb_external_forces(sb_simulation *simulation, double progress);
double *sb_imbalance(sb_simulation *simulation);

/* drift.c */
sb_status sb_check_drift(sb_simulation *simulation, sb_error *error);

/* fields.c */

typedef void sb_cell_visitor(void *context, int patch, int index, const double *inspected);
/* Different patches are visited at once where `in_parallel` is set. */
void sb_visit_cells(const sb_body *body, bool in_parallel, sb_cell_visitor *visit, void *context);
sb_status sb_place_probes(sb_simulation *simulation, sb_error *error);
void sb_read_probes(sb_simulation *simulation);

/* health.c: what the user should be told. */

sb_status sb_check_health(const sb_simulation *simulation, sb_error *error);
void sb_warn_of_overstress(const sb_simulation *simulation, int next_stage, const char *stress);
void sb_warn_of_length(sb_simulation *simulation, double threshold_ratio);
void sb_review_run(const sb_simulation *simulation);
double sb_energy_error(const sb_course *course);

/* sizing.c */

/* Below the first the result depends on the length scale. The second is 2, less what an
 * unstructured mesh of that size varies by. */
#define SB_LEAST_M 3.0
#define SB_LEAST_LENGTH_OVER_SIZE 1.5

/* From H_t l / Gc. */
static inline double sb_m_of(double threshold_ratio) {
    return 3 / (8 * threshold_ratio);
}

/* Once for each stage, with its boundaries compiled. */
void sb_size_stage(sb_simulation *simulation);
sb_status sb_size_up(sb_simulation *simulation, sb_error *error);

/* state.c */
bool sb_list_state(sb_simulation *simulation);

#endif
