/* The factor of safety: the strength is divided by a rising factor until the body runs away.
 *
 * Every trial starts from the last state that stood. A large step down in strength is a shock that
 * can break a softening soil too early, so the run only ends on a failure that came from one small
 * step. That failure is also the mechanism to show. */
#include "solver/engine.h"
#include "solver/materials.h"

#include <math.h>

static const double FIRST_FACTOR = 0.5, FIRST_STEPS = 1.15;
static const double LEAST_FACTOR = 0.01, GREATEST_FACTOR = 100;
/* The bracket's relative width, over the tolerance. */
static const double BRACKET_WIDTH = 5;

static void keep_as_stable(sb_simulation *simulation) {
    sb_halt(simulation);
    sb_copy_deformation(&simulation->body, &simulation->body.now, &simulation->stable);
    simulation->course.bracket.stable_energy = simulation->course.energy;
}

static void return_to_stable(sb_simulation *simulation) {
    sb_halt(simulation);
    sb_copy_deformation(&simulation->body, &simulation->stable, &simulation->body.now);
    simulation->course.energy = simulation->course.bracket.stable_energy;
    simulation->course.damage_residual = 0;
    const sb_block block = sb_standing_block(simulation, SB_FROZEN);
    sb_adopt_deformation(simulation->stepper, &block, simulation->boundary_readings);
}

static bool is_narrow(const sb_simulation *simulation, double lower, double upper) {
    return upper <= lower * (1 + BRACKET_WIDTH * sb_present_stage(simulation)->tolerance);
}

static double next_factor(const sb_simulation *simulation) {
    const sb_bracket *bracket = &simulation->course.bracket;
    if (bracket->stable == 0)
        return bracket->unstable > 0 ? bracket->unstable / 2 : FIRST_FACTOR;
    if (bracket->unstable == 0)
        return bracket->stable * FIRST_STEPS;
    if (is_narrow(simulation, bracket->stable, bracket->unstable))
        return bracket->unstable;
    return sqrt(bracket->stable * bracket->unstable);
}

static void give_up(sb_simulation *simulation, bool falls) {
    sb_course *course = &simulation->course;
    sb_warn(simulation->warnings,
            falls ? "the body falls even at %.3g times its strength, so it has no factor of "
                    "safety; check the loads, the supports and the units"
                  : "the body stands even at %.3g times its strength, so no factor of safety "
                    "was found; check that gravity or another load acts",
            1 / course->bracket.trial);
    course->outcome = falls ? SB_COLLAPSED : SB_RUNNING;
    course->phase = SB_STAGE_DONE;
    course->on_path = true;
}

static sb_status begin_trial(sb_simulation *simulation, sb_error *error) {
    sb_course *course = &simulation->course;
    sb_bracket *bracket = &course->bracket;
    const double factor = next_factor(simulation);
    if (factor < LEAST_FACTOR || factor > GREATEST_FACTOR) {
        give_up(simulation, factor < 1);
        return SB_OK;
    }
    if (bracket->trial == bracket->unstable && bracket->trial > 0)
        return_to_stable(simulation);
    bracket->trial = factor;
    bracket->trials++;
    course->phase = SB_WEAKENING;
    course->relaxation.unrest = 0;
    sb_begin_watch(simulation);
    return sb_set_constants(&simulation->body, factor, error);
}

static void judge_trial(sb_simulation *simulation, sb_rest rest) {
    sb_course *course = &simulation->course;
    sb_bracket *bracket = &course->bracket;
    course->phase = SB_RESTING;
    if (rest == SB_AT_REST) {
        bracket->stable = bracket->trial;
        if (bracket->unstable <= bracket->stable)
            bracket->unstable = 0;
        keep_as_stable(simulation);
        course->progress = bracket->trials / (bracket->trials + 8.0);
        course->on_path = true;
        return;
    }
    bracket->unstable = bracket->trial;
    if (is_narrow(simulation, bracket->stable, bracket->unstable)) {
        course->phase = SB_STAGE_DONE;
        course->on_path = true;
    }
}

sb_status sb_advance_reduction(sb_simulation *simulation, sb_error *error) {
    sb_course *course = &simulation->course;
    if (course->stage_step == 0) {
        course->phase = SB_BALANCING;
        sb_jump(simulation, 1);
        return SB_OK;
    }
    if (course->phase == SB_BALANCING) {
        if (sb_hold(simulation, SB_FROZEN, 1) == SB_AT_REST) {
            keep_as_stable(simulation);
            course->phase = SB_RESTING;
        }
        return SB_OK;
    }
    if (course->phase == SB_RESTING)
        SB_TRY(begin_trial(simulation, error));
    if (course->phase == SB_WEAKENING) {
        const sb_rest rest = sb_watch(
            simulation, is_narrow(simulation, course->bracket.stable, course->bracket.trial));
        if (rest != SB_MOVING)
            judge_trial(simulation, rest);
    }
    return SB_OK;
}
