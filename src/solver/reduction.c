/* The factor of safety: the strength is divided by a rising factor until the body runs away.
 *
 * Every trial starts from the last state that stood. A large step down in strength is a shock that
 * can break a softening soil too early, so the run only ends on a failure that came from one small
 * step. That failure is also the mechanism to show.
 *
 * A body that cannot stand slides at the speed where the damping makes up for the strength that it
 * lacks. The damping work over the work of its strength, the overload, is then the share by which
 * the factor is too high. Unlike any measure against the stored energy, that does not depend on how
 * much idle ground the mesh has around the slide. */
#include "solver/engine.h"
#include "solver/materials.h"

#include <math.h>

static const double FIRST_FACTOR = 0.5, FIRST_STEPS = 1.15;
static const double LEAST_FACTOR = 0.01, GREATEST_FACTOR = 100;
/* Over the tolerance: the bracket's relative width, an overload that counts as none, and unrest so
 * slight that it is rest whatever the overload. */
static const double BRACKET_WIDTH = 5, NO_OVERLOAD = 2, STILLNESS = 0.003;
/* Kinetic over stored energy, in a slide that is far from stopping. */
static const double HEADLONG = 1e-4;
/* In units of the damping time. Until SETTLED the ground around a slide may be yielding too, and
 * its work hides the overload. */
static const double FIRST_SPELL = 10, SETTLED = 80, LONGEST_TRIAL = 320;
/* A slide is free if it keeps this share of its drag from spell to spell, so many times. */
static const double UNDIMINISHED = 0.8;
enum { FREE_SPELLS = 2 };
/* On the damping of the last slide, to make its slip stand out from the yielding before it. */
static const double EASING = 0.1;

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

void sb_begin_watch(sb_simulation *simulation) {
    sb_bracket *bracket = &simulation->course.bracket;
    sb_begin_hold(simulation);
    bracket->spell_end = FIRST_SPELL;
    bracket->spell_energy = simulation->course.energy;
    bracket->spell_drag = INFINITY;
    bracket->steady_spells = 0;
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

static double trial_age(const sb_course *course) {
    return course->relaxation.age * course->relaxation.loading_damping;
}

/* Counts the spells of free sliding, and says whether this one had an overload. A band that is
 * still forming does not count, since it may yet stop. */
static bool end_spell(sb_simulation *simulation) {
    sb_bracket *bracket = &simulation->course.bracket;
    const sb_energies *from = &bracket->spell_energy, *to = &simulation->course.energy;
    const double damped = to->damping_work - from->damping_work;
    const double fractured = to->fracture - from->fracture;
    const double resisted = to->friction_work - from->friction_work + fractured;
    const double drag = damped / fmax(bracket->spell_end / 2, FIRST_SPELL);
    const bool overloaded =
        damped > NO_OVERLOAD * sb_present_stage(simulation)->tolerance * resisted;
    const bool steady =
        overloaded && drag > UNDIMINISHED * bracket->spell_drag && fractured < damped;
    bracket->steady_spells = steady ? bracket->steady_spells + 1 : 0;
    bracket->spell_drag = drag;
    bracket->spell_energy = *to;
    bracket->spell_end *= 2;
    return overloaded;
}

static bool has_slid_far(const sb_course *course) {
    const sb_energies *energy = &course->energy;
    return energy->external_work - course->relaxation.work_before >
           2 * (energy->strain + energy->fracture);
}

/* The failure that ends the search goes on for one more spell, or until its slip is plain. */
static sb_rest show_mechanism(sb_simulation *simulation) {
    sb_course *course = &simulation->course;
    course->relaxation.damping = EASING * course->relaxation.loading_damping;
    const bool shown = has_slid_far(course) || trial_age(course) >= course->bracket.spell_end;
    return shown ? SB_RUNNING_AWAY : SB_MOVING;
}

/* One block at the trial's strength. The damping stays as it is, so that spells compare. */
sb_rest sb_watch(sb_simulation *simulation) {
    sb_course *course = &simulation->course;
    sb_bracket *bracket = &course->bracket;
    sb_block block = sb_standing_block(simulation, SB_EVOLVE);
    block.steps = sb_block_length(simulation, SB_BLOCK_STEPS);
    const sb_block_result result = sb_drive(simulation, &block);
    const double error = sb_gauge_unrest(simulation, &block, &result);
    course->relaxation.age += block.steps;
    const double age = trial_age(course);

    /* Motion takes a while to build up, so a young trial proves nothing. */
    if (age >= 1 && error <= STILLNESS && result.damage_residual <= block.damage_tolerance)
        return SB_AT_REST;
    if (bracket->steady_spells < FREE_SPELLS && age >= bracket->spell_end) {
        if (!end_spell(simulation) && age >= SETTLED)
            return SB_AT_REST;
        if (age >= LONGEST_TRIAL)
            bracket->steady_spells = FREE_SPELLS;
    }
    if (has_slid_far(course) && course->energy.kinetic > HEADLONG * course->energy.strain)
        return SB_RUNNING_AWAY;
    if (bracket->steady_spells < FREE_SPELLS)
        return SB_MOVING;
    return bracket->trial > 0 && is_narrow(simulation, bracket->stable, bracket->trial)
               ? show_mechanism(simulation)
               : SB_RUNNING_AWAY;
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
        const sb_rest rest = sb_watch(simulation);
        if (rest != SB_MOVING)
            judge_trial(simulation, rest);
    }
    return SB_OK;
}
