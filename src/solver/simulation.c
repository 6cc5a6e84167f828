#include "solver/damage_setup.h"
#include "solver/engine.h"
#include "solver/materials.h"
#include "solver/water.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

static const char *activity(const sb_course *course) {
    static const char *const WORDS[] = {
        [SB_RESTING] = "at rest",   [SB_PROBING] = "elastic",     [SB_GLIDING] = "elastic",
        [SB_FOLLOWING] = "loading", [SB_SETTLING] = "settling",   [SB_BALANCING] = "balancing",
        [SB_SHAKING] = "dynamic",   [SB_WEAKENING] = "weakening", [SB_WATCHING] = "settling",
        [SB_STAGE_DONE] = "done"};
    return course->phase == SB_FOLLOWING && course->stretch.throttle == 0 ? "holding"
                                                                          : WORDS[course->phase];
}

static double elapsed(const sb_simulation *simulation) {
    double time = 0;
    for (int s = 0; s < simulation->course.stage; s++)
        time += sb_stage_span(&simulation->spec->stages[s]);
    return time + simulation->course.progress * sb_stage_span(sb_present_stage(simulation));
}

static void mark_driven(sb_simulation *simulation) {
    for (int b = 0; b < simulation->names.count; b++)
        simulation->boundary_readings[b].driven = false;
    for (int c = 0; c < simulation->boundaries.count; c++) {
        const sb_condition *condition = &simulation->boundaries.conditions[c];
        const sb_boundary *entry = condition->entry;
        simulation->boundary_readings[condition->boundary].driven |=
            condition->fresh &&
            (sb_prescribes_motion(entry) ||
             (sb_applies_load(entry) && (entry->curve.count > 0 || !condition->top_level)));
    }
}

static void take_reading(sb_simulation *simulation) {
    const sb_course *course = &simulation->course;
    const sb_bracket *bracket = &course->bracket;
    const bool ended = course->phase == SB_STAGE_DONE;
    mark_driven(simulation);
    if (course->on_path)
        sb_read_probes(simulation);
    simulation->reading = (sb_reading){
        .outcome = (sb_outcome)course->outcome,
        .stage = course->stage,
        .step = course->step,
        .time = elapsed(simulation),
        .progress = course->progress,
        .on_path = course->on_path,
        .stage_ended = ended,
        .doing = activity(course),
        .boundary_count = simulation->names.count,
        .probe_count = simulation->spec->output.probe_count,
        .boundaries = simulation->boundary_readings,
        .probes = simulation->probe_readings,
        .energy = course->energy,
        .max_damage = course->max_damage,
        .kinetic_ratio = course->kinetic_ratio,
        .energy_error = sb_energy_error(course),
        .stable_factor = bracket->stable,
        .unstable_factor = bracket->unstable,
        .factor_of_safety = ended ? sqrt(bracket->stable * bracket->unstable) : 0,
    };
}

static sb_status compile_stage(sb_simulation *simulation, int stage, sb_error *error) {
    simulation->course.stage = stage;
    return sb_compile_boundaries(&simulation->body, &simulation->names, stage,
                                 &simulation->boundaries, error);
}

static bool may_have_damage(const sb_simulation *simulation, int stage) {
    for (int s = 0; s < stage; s++)
        if (simulation->spec->stages[s].type != SB_EQUILIBRIUM)
            return simulation->body.softens;
    return false;
}

/* Compiles every stage once, so that a mistake in the last does not wait for the others to run. It
 * goes backwards, and so leaves the first ready. */
static sb_status rehearse_stages(sb_simulation *simulation, sb_error *error) {
    const sb_case *spec = simulation->spec;
    for (int s = spec->stage_count - 1; s >= 0; s--) {
        const sb_stage *stage = &spec->stages[s];
        if (stage->type == SB_STRENGTH_REDUCTION && s < spec->stage_count - 1)
            return sb_reject(error, stage->place,
                             "strength reduction ends in a collapse, so make it the last stage");
        if (stage->reset_displacement && may_have_damage(simulation, s))
            return sb_reject(error, stage->place,
                             "a reset would wipe out the slip that drives the damage of earlier "
                             "stages; remove reset_displacement, or reset before any loading");
        SB_TRY(compile_stage(simulation, s, error));
        if (stage->type != SB_DYNAMIC)
            SB_TRY(sb_check_drift(simulation, error));
        for (sb_index cell = 0; stage->water.given && cell < simulation->body.mesh->cell_count;
             cell++) {
            double pressure;
            SB_TRY(
                sb_pore_pressure_in_cell(&simulation->body, &stage->water, cell, &pressure, error));
        }
        sb_size_stage(simulation);
    }
    return SB_OK;
}

/* Lets the damage spread from the cracks to its natural profile, before anything moves. */
static void relax_cracks(sb_simulation *simulation) {
    enum { MOST_ROUNDS = 10000 };
    for (int round = 0; round < MOST_ROUNDS; round++) {
        sb_block block = sb_standing_block(simulation, SB_EVOLVE);
        block.damage_tolerance /= 10;
        if (sb_drive(simulation, &block).damage_residual <= block.damage_tolerance)
            break;
    }
    sb_refresh(simulation, SB_EVOLVE);
}

static sb_status make_parts(sb_simulation *simulation, const sb_mesh *mesh,
                            sb_solver_options options, sb_error *error) {
    const sb_case *spec = simulation->spec;
    sb_body *body = &simulation->body;
    const sb_kernel *kernel = sb_find_kernel(options.kernel ? options.kernel : "auto");
    if (!kernel)
        return sb_fail(error, SB_BAD_INPUT,
                       "this processor has no kernel \"%s\"; use auto or scalar", options.kernel);
    if (!sb_list_boundary_names(spec, &simulation->pool, &simulation->names))
        return sb_out_of_memory(error);
    SB_TRY(sb_make_body(spec, mesh, kernel,
                        options.threads > 0 ? options.threads : omp_get_max_threads(),
                        simulation->names.count, body, error));
    simulation->stepper =
        sb_make_stepper(body, &simulation->boundaries, &simulation->names, &simulation->profile);
    simulation->boundary_readings =
        SB_ALLOC(&body->pool, sb_boundary_reading, simulation->names.count);
    const bool reduces = spec->stages[spec->stage_count - 1].type == SB_STRENGTH_REDUCTION;
    if (!simulation->stepper || !simulation->boundary_readings ||
        (reduces && !sb_allocate_deformation(body, &simulation->stable)) ||
        !sb_list_state(simulation))
        return sb_out_of_memory(error);
    for (int b = 0; b < simulation->names.count; b++)
        simulation->boundary_readings[b].name = simulation->names.names[b];
    return sb_place_probes(simulation, error);
}

static sb_status set_initial_state(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    SB_TRY(sb_set_initial_stress(body, error));
    SB_TRY(sb_set_constants(body, 1, error));
    SB_TRY(sb_prepare_damage(body, error));
    SB_TRY(sb_apply_initial_loads(simulation, error));
    SB_TRY(rehearse_stages(simulation, error));
    const sb_block_result start = sb_refresh(simulation, SB_FROZEN_TESTED);
    simulation->course.initial_energy = start.cells.strain_energy;
    if (simulation->spec->initial.balanced)
        sb_balance_initial_stress(simulation);
    SB_TRY(sb_size_up(simulation, error));
    if (start.cells.would_yield)
        sb_warn_of_overstress(simulation, 0, "the initial stress");
    SB_TRY(sb_open_cracks(body, error));
    if (simulation->spec->initial.crack_count > 0)
        relax_cracks(simulation);
    simulation->course.energy = (sb_energies){0};
    SB_TRY(sb_begin_stage(simulation, error));
    simulation->course.energy.kinetic = 0;
    simulation->course.on_path = true;
    simulation->profile = (sb_profile){0};
    take_reading(simulation);
    return SB_OK;
}

sb_status sb_simulation_create(const sb_case *spec, const sb_mesh *mesh, sb_solver_options options,
                               sb_warnings *warnings, sb_simulation **result, sb_error *error) {
    sb_simulation *simulation = calloc(1, sizeof *simulation);
    *result = NULL;
    if (!simulation)
        return sb_out_of_memory(error);
    simulation->spec = spec;
    simulation->warnings = warnings;
    simulation->course.relaxation.slack = 1;
    simulation->course.damage_interval = 1;
    sb_status status = make_parts(simulation, mesh, options, error);
    if (status == SB_OK)
        status = set_initial_state(simulation, error);
    if (status == SB_OK)
        *result = simulation;
    else
        sb_simulation_free(simulation);
    return status;
}

void sb_simulation_free(sb_simulation *simulation) {
    if (!simulation)
        return;
    sb_pool_free(&simulation->boundaries.pool);
    sb_pool_free(&simulation->body.pool);
    sb_pool_free(&simulation->pool);
    free(simulation);
}

static void audit_energy(sb_course *course) {
    const sb_energies *energy = &course->energy;
    const double spent = energy->kinetic + energy->internal_work + energy->damping_work;
    const double terms[] = {energy->external_work, energy->kinetic, energy->internal_work,
                            energy->damping_work};
    course->largest_energy_gap =
        fmax(course->largest_energy_gap, fabs(energy->external_work - spent));
    for (size_t i = 0; i < sizeof terms / sizeof terms[0]; i++)
        course->largest_energy = fmax(course->largest_energy, fabs(terms[i]));
}

static sb_status advance(sb_simulation *simulation, sb_error *error) {
    sb_course *course = &simulation->course;
    course->on_path = false;
    if (course->phase == SB_STAGE_DONE) {
        sb_fold_ramp(&simulation->body);
        SB_TRY(compile_stage(simulation, course->stage + 1, error));
        SB_TRY(sb_begin_stage(simulation, error));
    }
    SB_TRY(sb_advance_stage(simulation, error));
    SB_TRY(sb_check_health(simulation, error));
    if (course->on_path)
        audit_energy(course);
    if (course->phase == SB_STAGE_DONE && course->outcome == SB_RUNNING) {
        course->progress = 1;
        if (course->stage == simulation->spec->stage_count - 1)
            course->outcome = SB_COMPLETED;
    }
    if (course->outcome != SB_RUNNING)
        sb_review_run(simulation);
    return SB_OK;
}

static double parallel_seconds(const sb_profile *profile) {
    return profile->nodes + profile->cells + profile->damage + profile->exchange +
           profile->waiting + profile->measuring;
}

sb_status sb_simulation_advance(sb_simulation *simulation, sb_error *error) {
    if (simulation->course.outcome != SB_RUNNING)
        return SB_OK;
    const double start = omp_get_wtime() - parallel_seconds(&simulation->profile);
    const sb_status status = advance(simulation, error);
    take_reading(simulation);
    simulation->profile.serial += omp_get_wtime() - parallel_seconds(&simulation->profile) - start;
    return status;
}

sb_status sb_simulation_resume(sb_simulation *simulation, sb_error *error) {
    const sb_course *course = &simulation->course;
    if (course->stage < 0 || course->stage >= simulation->spec->stage_count ||
        course->phase < SB_RESTING || course->phase > SB_WATCHING)
        return sb_fail(error, SB_BAD_INPUT, "the saved state is not one of this case");
    SB_TRY(sb_set_constants(&simulation->body,
                            course->bracket.trial > 0 ? course->bracket.trial : 1, error));
    SB_TRY(sb_prepare_damage(&simulation->body, error));
    SB_TRY(compile_stage(simulation, course->stage, error));
    const sb_block block = sb_standing_block(simulation, SB_FROZEN);
    sb_adopt_deformation(simulation->stepper, &block, simulation->boundary_readings);
    take_reading(simulation);
    return SB_OK;
}

const sb_reading *sb_simulation_reading(const sb_simulation *simulation) {
    return &simulation->reading;
}

const sb_sizing *sb_simulation_sizing(const sb_simulation *simulation) {
    return &simulation->sizing;
}

sb_profile sb_simulation_profile(const sb_simulation *simulation) {
    return simulation->profile;
}
