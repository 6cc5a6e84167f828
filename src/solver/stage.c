/* Starting a stage, and the two kinds that need no control: equilibrium and dynamics. */
#include "solver/engine.h"
#include "solver/faults.h"

#include <math.h>
#include <string.h>

/* Viscosity on the last step's change of force shortens the stable step. */
double sb_dynamic_step_count(const sb_stage *stage, double stable_step) {
    return fmax(1, ceil(stage->duration * sqrt(1 + 2 * stage->viscosity) / stable_step));
}

static bool follows_dynamic(const sb_simulation *simulation) {
    return simulation->course.stage > 0 && sb_present_stage(simulation)[-1].type == SB_DYNAMIC;
}

/* A dashpot carries no static load, so it takes over as a constant force what its side carried. */
static void hold_prestress(sb_simulation *simulation, double *imbalance) {
    sb_body *body = &simulation->body;
    const sb_boundaries *boundaries = &simulation->boundaries;
    for (int p = 0; p < body->layout.patch_count; p++) {
        const size_t first = (size_t)body->layout.patches[p].first_node * body->dim;
        SB_EACH_TERM (term, boundaries->dashpots, p) {
            if (follows_dynamic(simulation) && !boundaries->conditions[term->source].fresh)
                continue;
            body->has_dead_load |= imbalance[first + term->dof] != 0;
            body->dead_load[first + term->dof] -= imbalance[first + term->dof];
            imbalance[first + term->dof] = 0;
        }
    }
}

static bool is_first_dynamic(const sb_simulation *simulation) {
    for (int s = 0; s < simulation->course.stage; s++)
        if (simulation->spec->stages[s].type == SB_DYNAMIC)
            return false;
    return true;
}

static sb_status begin_dynamic(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    if (simulation->spec->fault_count > 0 && is_first_dynamic(simulation))
        SB_TRY(sb_nucleate(simulation, error));
    double *imbalance = sb_imbalance(simulation);
    if (!imbalance)
        return sb_out_of_memory(error);
    hold_prestress(simulation, imbalance);
    /* The momentum lives half a step behind; this makes it zero at the start itself. */
    const double half_step = sb_standing_block(simulation, SB_EVOLVE).motion.time_step / 2;
    for (size_t dof = 0; dof < body->nodal_dofs && !follows_dynamic(simulation); dof++)
        body->momentum[dof] = -half_step * imbalance[dof];
    sb_pool_release(&body->pool, imbalance);
    memcpy(body->trend, body->now.force, body->dof_count * sizeof(double));
    simulation->course.phase = SB_SHAKING;
    SB_TRY(sb_ramp_water(simulation, error));
    sb_refresh(simulation, SB_FROZEN);
    return SB_OK;
}

static void shake(sb_simulation *simulation) {
    sb_course *course = &simulation->course;
    const double total =
        sb_dynamic_step_count(sb_present_stage(simulation), simulation->boundaries.stable_step);
    const double done = (double)course->stage_step;
    /* A length that divides the block's keeps the history evenly spaced. */
    const double per_row = total / simulation->spec->output.history_rows;
    int length = SB_BLOCK_STEPS;
    while (length > 1 && (length > per_row || SB_BLOCK_STEPS % length != 0))
        length--;
    sb_block block = sb_standing_block(simulation, SB_EVOLVE);
    block.steps =
        sb_block_length(simulation, fmin((double)(length - course->step % length), total - done));
    course->progress = course->stretch.position = (done + block.steps) / total;
    block.to = sb_loading_at(simulation, course->progress);
    sb_drive(simulation, &block);
    course->on_path = true;
    if (course->progress == 1)
        course->phase = SB_STAGE_DONE;
}

static void adopt_stress(void *context, int p, int index, const double *inspected) {
    const sb_patch *patch = &((sb_body *)context)->patches[p];
    const sb_shape *shape = &SB_SHAPES[patch->type];
    const int rows = sb_stress_rows(shape);
    for (int k = 0; k < rows; k++)
        patch->initial_stress[sb_cell_offset(index, rows) + k * SB_BATCH] = (float)inspected[k];
    double *state = patch->state + sb_cell_offset(index, patch->state_rows);
    for (int row = SB_ROW_SLIP; row < sb_row_mode_slip(shape, shape->modes, 0); row++)
        if (state[row * SB_BATCH] != 0)
            state[row * SB_BATCH] = 0;
}

/* The hourglass forces vanish with the displacement. A constant load stands in for them. */
static sb_status reset_displacement(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    sb_visit_cells(body, true, adopt_stress, body);
    memset(body->now.displacement, 0, body->dof_count * sizeof(double));
    SB_TRY(sb_adopt_initial_stress(simulation, error));
    simulation->course.relaxation.energy_scale = 0;
    sb_refresh(simulation, SB_FROZEN);
    return SB_OK;
}

static sb_status balance(sb_simulation *simulation, sb_error *error) {
    /* Later stages start from this state and measure smaller changes, and a digit costs little. */
    const double allowance = 0.1;
    if (simulation->course.phase == SB_RESTING) {
        simulation->course.phase = SB_BALANCING;
        sb_jump(simulation, 1);
        return SB_OK;
    }
    if (sb_hold(simulation, SB_FROZEN, allowance) != SB_AT_REST)
        return SB_OK;
    sb_halt(simulation);
    simulation->course.phase = SB_STAGE_DONE;
    simulation->course.on_path = true;
    sb_warn_of_overstress(simulation, simulation->course.stage + 1,
                          "the elastic equilibrium's stress");
    return sb_present_stage(simulation)->reset_displacement ? reset_displacement(simulation, error)
                                                            : SB_OK;
}

/* The stage's boundaries are already compiled. */
sb_status sb_begin_stage(sb_simulation *simulation, sb_error *error) {
    sb_course *course = &simulation->course;
    const sb_stage_type type = sb_present_stage(simulation)->type;
    if (type != SB_DYNAMIC || !follows_dynamic(simulation))
        sb_halt(simulation);
    memset(simulation->body.trend, 0, simulation->body.dof_count * sizeof(double));
    course->stage_step = 0;
    course->progress = 0;
    course->phase = SB_RESTING;
    course->stretch = (sb_stretch){0};
    course->relaxation.unrest = 0;
    course->relaxation.damping = course->relaxation.loading_damping =
        fmin(1, 1.5 * simulation->boundaries.slow_frequency);
    sb_refresh(simulation, SB_FROZEN);
    if (type == SB_DYNAMIC)
        return begin_dynamic(simulation, error);
    if (type == SB_QUASI_STATIC)
        return sb_begin_quasi_static(simulation, error);
    return sb_ramp_water(simulation, error);
}

sb_status sb_advance_stage(sb_simulation *simulation, sb_error *error) {
    switch (sb_present_stage(simulation)->type) {
    case SB_EQUILIBRIUM:
        return balance(simulation, error);
    case SB_QUASI_STATIC:
        return sb_advance_quasi_static(simulation, error);
    case SB_STRENGTH_REDUCTION:
        return sb_advance_reduction(simulation, error);
    default:
        shake(simulation);
        return SB_OK;
    }
}
