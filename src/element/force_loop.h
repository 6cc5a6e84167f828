/* Internal forces on a vector of cells.
 *
 * An hourglass mode is treated as one more component of the shear stress: it slips by the same
 * fraction and loses the same share. So it is as stiff as the cell while that sticks, cannot lock
 * a sliding band, and never gives back more energy than it took. */
#ifndef SB_ELEMENT_FORCE_LOOP_H
#define SB_ELEMENT_FORCE_LOOP_H

#include "element/damage_loop.h"
#include "element/kernel.h"

typedef struct {
    tensor stress;
    real mode_force[SB_MAX_MODES][3];
} cell_stress;

typedef struct {
    real friction_work, strain_energy, loading_energy, fracture_energy, threshold_ratio, damage,
        weakened;
    bool would_yield;
} lane_tally;

SB_INLINE real mode_stiffness(cells these) {
    return SB_HOURGLASS_SHARE * constant_row(these, SB_SHEAR_MODULUS) *
           geometry_row(these, sb_row_mode_stiffness(these.shape));
}

SB_INLINE void dilatation_loop(sb_cell_type type, const sb_patch *patch) {
    memset(patch->dilatation, 0, (size_t)patch->node_count * sizeof(double));
    for (int first = 0; first < patch->padded_cell_count; first += SB_LANES) {
        const cells these = cells_at(type, patch, first);
        corner_values values;
        gather_corners(these, these.shape->dim, patch->displacement, &values);
        real swelling = EMPTY_SUM;
        EACH (i, these.shape->dim)
            swelling += variation_of(these, &values, i).gradient[i];
        swelling *= geometry_row(these, SB_ROW_MEASURE);
        EACH (a, these.shape->corners)
            values.at[a][0] = swelling;
        scatter_corners(these, 1, patch->dilatation, &values);
    }
}

SB_INLINE cell_stress trial_of(cells these, const sb_patch *patch) {
    const sb_shape *shape = these.shape;
    corner_values values;
    gather_corners(these, shape->dim, patch->displacement, &values);
    cell_stress trial = {0};
    variation of[3];
    EACH (i, shape->dim) {
        of[i] = variation_of(these, &values, i);
        EACH (mode, shape->modes)
            trial.mode_force[mode][i] = mode_stiffness(these) * of[i].mode[mode];
    }
    tensor strain = {.at[SB_ZZ] = EMPTY_SUM};
    EACH (i, shape->dim) {
        strain.at[i] = of[i].gradient[i];
        EACH_FROM (j, i + 1, shape->dim)
            strain.at[tensor_index(i, j)] = 0.5 * (of[i].gradient[j] + of[j].gradient[i]);
    }
    real dilatation = strain.at[0] + strain.at[1] + strain.at[2];
    if (shape->modes == 0) {
        gather_corners(these, 1, patch->dilatation, &values);
        dilatation = mean_of(these, &values);
    }
    const point_constants constants = constants_of(these);
    trial.stress =
        trial_stress(shape->dim, &constants, initial_stress_of(these), strain, dilatation);
    return trial;
}

SB_INLINE void slip_modes(cells these, const sb_law *law, const cell_stress *trial, real kept) {
    EACH (mode, these.shape->modes)
        EACH (i, these.shape->dim) {
            const int row = sb_row_mode_slip(these.shape, mode, i);
            const real slip = law->convention == SB_PUBLISHED ? splat(0) : state_row(these, row);
            set_state_row(these, row, slip + (1 - kept) * (trial->mode_force[mode][i] - slip));
        }
}

SB_INLINE void evolve(cells these, sb_patch *patch, int first, sb_pass pass,
                      const corner_values *damage, const cell_stress *trial, point_state *state,
                      lane_tally *tally) {
    const int dim = these.shape->dim;
    const sb_law *law = patch->law;
    const point_constants constants = constants_of(these);
    const bool weakens = pass.response == SB_EVOLVE && law->softens;
    const tensor initial = initial_stress_of(these);
    const split_stress load = loading_of(dim, law, &constants, initial, trial->stress, state);
    if (SB_LANES > 1 && !weakens && !any(may_slide(dim, law, &constants, load, state)))
        return;
    const point_state before = *state;
    degradation at = {0};
    if (weakens)
        at = weaken(dim, law, &constants, load, mean_of(these, damage), pass.catch_up, state);
    const friction slid = slide(dim, law, &constants, load, initial, trial->stress, state);
    if (!any((state->threshold > 0) | (state->loss > 0)))
        return;
    patch->disturbed[first / SB_BATCH] = true;
    keep_state(these, law, state);
    slip_modes(these, law, trial, slid.kept);
    tally->friction_work += geometry_row(these, SB_ROW_MEASURE) *
                            friction_work(dim, &constants, slid.stress, &before, state);
    if (weakens) {
        patch->driving = true;
        add_damage_terms(these, damage, at.drive, at.stiffness, patch->damage_terms);
    }
}

SB_INLINE void measure_band(cells these, const sb_law *law, const corner_values *damage,
                            const point_state *state, lane_tally *tally) {
    const point_constants constants = constants_of(these);
    tally->strain_energy +=
        geometry_row(these, SB_ROW_MEASURE) * cohesive_energy(these.shape->dim, &constants, state);
    tally->weakened += pick(state->threshold > 0, geometry_row(these, SB_ROW_MEASURE), splat(0));
    tally->fracture_energy += fracture_energy_of(these, law->softening, damage);
    const real ratio =
        state->threshold / (constants.resistance * sb_band_width_factor(law->softening));
    tally->threshold_ratio =
        larger(tally->threshold_ratio, pick(mean_of(these, damage) > 0.5, ratio, splat(0)));
    EACH (a, these.shape->corners)
        tally->damage = larger(tally->damage, damage->at[a][0]);
}

SB_INLINE void measure_stress(cells these, const cell_stress *now, lane_tally *tally) {
    const sb_shape *shape = these.shape;
    const point_constants constants = constants_of(these);
    const real measure = geometry_row(these, SB_ROW_MEASURE);
    const tensor change = difference(shape->dim, now->stress, initial_stress_of(these));
    tally->strain_energy += measure * elastic_energy(shape->dim, &constants, now->stress);
    tally->loading_energy += measure * elastic_energy(shape->dim, &constants, change);
    if (shape->modes == 0)
        return;
    real squares = EMPTY_SUM;
    EACH (mode, shape->modes)
        EACH (i, shape->dim)
            squares += square(now->mode_force[mode][i]);
    tally->strain_energy += pick(measure > 0, squares / (2 * mode_stiffness(these)), splat(0));
}

/* Turns the trial stress into the true one. */
SB_INLINE void respond(cells these, sb_patch *patch, int first, sb_pass pass, cell_stress *now,
                       lane_tally *tally) {
    const int dim = these.shape->dim;
    const sb_law *law = patch->law;
    corner_values damage;
    EACH (a, these.shape->corners)
        damage.at[a][0] = splat(0);
    if ((pass.response == SB_EVOLVE || pass.measure) && patch->damaged)
        gather_corners(these, 1, patch->damage, &damage);
    point_state state = state_of(these, law);

    if (pass.response == SB_EVOLVE || pass.response == SB_SLIDE) {
        evolve(these, patch, first, pass, &damage, now, &state, tally);
    } else if (pass.response == SB_FROZEN_TESTED) {
        const point_constants constants = constants_of(these);
        tally->would_yield |=
            any(distance_to_failure(dim, law, &constants, initial_stress_of(these), now->stress,
                                    state) < 0);
    }
    if (pass.measure && patch->damaged)
        measure_band(these, law, &damage, &state, tally);

    now->stress = point_stress(dim, now->stress, &state);
    EACH (mode, these.shape->modes)
        EACH (i, dim)
            now->mode_force[mode][i] -=
                state.loss * state_row(these, sb_row_mode_slip(these.shape, mode, i));
}

SB_INLINE bool stays_intact(cells these, const sb_patch *patch, int first, sb_response response,
                            tensor trial) {
    if (SB_LANES == 1 || patch->disturbed[first / SB_BATCH])
        return false;
    if (response == SB_SLIDE && patch->law->softens)
        return true;
    const strength peak = strength_rows(these, SB_PEAK_STRENGTH);
    if (patch->law->convention == SB_PUBLISHED)
        trial.at[SB_XY] -= initial_stress_of(these).at[SB_XY];
    if (response != SB_FROZEN && any(may_reach(these.shape->dim, deviator_of(trial), peak,
                                               strength_at(peak, pressure_of(trial)))))
        return false;
    if (!patch->damaged)
        return true;
    corner_values damage;
    gather_corners(these, 1, patch->damage, &damage);
    return !any(mean_of(these, &damage) > 0);
}

SB_INLINE void add_forces(cells these, const cell_stress *now, double *force) {
    const sb_shape *shape = these.shape;
    const tensor integral = scaled(shape->dim, geometry_row(these, SB_ROW_MEASURE), now->stress);
    corner_values values;
    EACH (i, shape->dim) {
        variation conjugate = {0};
        EACH (j, shape->dim)
            conjugate.gradient[j] = integral.at[tensor_index(i, j)];
        EACH (mode, shape->modes)
            conjugate.mode[mode] = now->mode_force[mode][i];
        spread_to_corners(these, conjugate, &values, i);
    }
    scatter_corners(these, shape->dim, force, &values);
}

SB_INLINE void force_loop(sb_cell_type type, sb_patch *patch, sb_pass pass, sb_cell_tally *tally) {
    const size_t nodes = (size_t)patch->node_count;
    memset(patch->force, 0, nodes * (size_t)SB_SHAPES[type].dim * sizeof(double));
    const bool elastic = patch->law->elastic;
    lane_tally sums = {0};
    for (int first = 0; first < patch->padded_cell_count; first += SB_LANES) {
        const cells these = cells_at(type, patch, first);
        cell_stress now = trial_of(these, patch);
        if (!elastic && !stays_intact(these, patch, first, pass.response, now.stress))
            respond(these, patch, first, pass, &now, &sums);
        if (pass.measure)
            measure_stress(these, &now, &sums);
        add_forces(these, &now, patch->force);
    }
    *tally = (sb_cell_tally){
        .friction_work = tally->friction_work + sum_lanes(sums.friction_work),
        .strain_energy = sum_lanes(sums.strain_energy),
        .loading_energy = sum_lanes(sums.loading_energy),
        .fracture_energy = sum_lanes(sums.fracture_energy),
        .threshold_ratio = largest_lane(sums.threshold_ratio),
        .weakened_volume = sum_lanes(sums.weakened),
        .max_damage = largest_lane(sums.damage),
        .would_yield = sums.would_yield,
    };
}

/* The state of some cells, for output. It changes nothing. */
SB_INLINE void inspect_loop(sb_cell_type type, const sb_patch *patch, int begin, int count,
                            double out[][SB_INSPECT_SIZE]) {
    const sb_law *law = patch->law;
    const int dim = SB_SHAPES[type].dim;
    for (int first = 0; first < count; first += SB_LANES) {
        const cells these = cells_at(type, patch, begin + first);
        const point_constants constants = constants_of(these);
        const tensor trial = trial_of(these, patch).stress, initial = initial_stress_of(these);
        point_state state = state_of(these, law);
        const tensor stress = point_stress(dim, trial, &state);

        real values[SB_INSPECT_SIZE] = {[SB_INSPECT_DISTANCE] = splat(1)};
        EACH (k, tensor_size(dim))
            values[k] = stress.at[k];
        values[SB_INSPECT_SLIP] = state.loss * root(half_contraction(dim, state.slip, state.slip)) /
                                  constants.shear_modulus;
        if (!law->elastic)
            values[SB_INSPECT_DISTANCE] =
                distance_to_failure(dim, law, &constants, initial, trial, state);
        if (law->softens) {
            const split_stress load = loading_of(dim, law, &constants, initial, trial, &state);
            values[SB_INSPECT_THRESHOLD] = slip_energy_of(dim, law, &constants, load).threshold;
        }
        EACH (lane, SB_LANES)
            EACH (k, SB_INSPECT_SIZE)
                out[first + lane][k] = LANE(values[k], lane);
    }
}

#endif
