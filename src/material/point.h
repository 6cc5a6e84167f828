/* The stress at one point.
 *
 * With S the trial stress, s its shear part and s_f the friction stress, the model's
 *     stress = S - s + g s + (1 - g) s_f      is kept as      stress = S - loss slip,
 * where loss = 1 - g and slip = s - s_f. Both are zero in an intact point, and while slip is held
 * constant, friction follows s elastically: it sticks. */
#ifndef SB_MATERIAL_POINT_H
#define SB_MATERIAL_POINT_H

#include "material/criterion.h"
#include "material/degradation.h"
#include "material/plane.h"
#include "material/split.h"

typedef struct {
    real shear_modulus, bulk_modulus;
    real compliance; /* 1 / shear_modulus */
    strength peak, residual;
    real resistance; /* M */
} point_constants;

/* All zero in a point that has never yielded or taken damage, but for the normal. */
typedef struct {
    tensor slip;
    real loss;
    real history;           /* H_slip */
    real threshold;         /* H_t */
    real friction_strength; /* sqrt(J2) of the friction; the published convention alone keeps it */
    real normal[3];
} point_state;

/* The dilatation comes apart from the strain, because triangles and tetrahedra average it. */
SB_INLINE tensor trial_stress(int dim, const point_constants *of, tensor initial, tensor strain,
                              real dilatation) {
    const real twice_shear = 2 * of->shear_modulus;
    return add_isotropic(add_scaled(dim, initial, twice_shear, strain),
                         of->bulk_modulus * dilatation + twice_shear * pressure_of(strain));
}

/* Scales the components that lie in a plane, and keeps those that act across it. */
SB_INLINE tensor scaled_in_plane(int dim, const double normal[3], real factor, tensor whole) {
    const real n[3] = {splat(normal[0]), splat(normal[1]), splat(normal[2])};
    split_stress across = split_on_plane(dim, whole, n);
    EACH (i, dim)
        EACH_FROM (j, i, dim)
            across.shear.at[tensor_index(i, j)] -= across.pressure * (n[i] * n[j]);
    return add_scaled(dim, scaled(dim, factor, whole), 1 - factor, across.shear);
}

/* The share of its spurious stiffnesses that a thin band keeps. It is all of them until the point
 * is nearly broken, as a softer process zone would hold the front back. */
SB_INLINE real thin_stiffness(real loss) {
    const double broken_g = 0.02;
    return smaller(splat(1), (1 - loss) * splat(1 / broken_g));
}

/* Slip through cells that are not aligned with a plane also stretches them along it, which would
 * lock the band. A surface has no stiffness of that kind, so a broken thin band loses it. */
SB_INLINE tensor thin_trial_stress(int dim, const sb_law *law, const point_constants *of,
                                   tensor initial, tensor strain, real loss) {
    const real share = root(thin_stiffness(loss));
    const tensor felt = scaled_in_plane(dim, law->normal, share, strain);
    const tensor change = trial_stress(dim, of, (tensor){0}, felt, -3 * pressure_of(felt));
    return add_scaled(dim, initial, splat(1), scaled_in_plane(dim, law->normal, share, change));
}

SB_INLINE tensor point_stress(int dim, tensor trial, const point_state *state) {
    return add_scaled(dim, trial, -state->loss, state->slip);
}

/* Until the onset the plane turns with the stress; from then on it is fixed. */
SB_INLINE void turn_plane(int dim, const point_constants *of, tensor trial, point_state *state) {
    const mask fixed = either(state->threshold > 0, state->loss > 0);
    EACH (lane, SB_LANES) {
        if (LANE(fixed, lane))
            continue;
        double stress[SB_TENSOR_SIZE] = {0}, normal[3];
        EACH (k, tensor_size(dim))
            stress[k] = LANE(trial.at[k], lane);
        sb_find_slip_plane(dim, stress, LANE(of->residual.tangent, lane), normal);
        EACH (i, dim)
            LANE(state->normal[i], lane) = (number)normal[i];
    }
}

/* The authors' own program differs from their paper: it leaves the initial xy stress out of the
 * invariants, and the residual criterion takes its shape from the peak angle. */
SB_INLINE split_stress loading_of(int dim, const sb_law *law, const point_constants *of,
                                  tensor initial, tensor trial, point_state *state) {
    if (law->finds_plane)
        turn_plane(dim, of, trial, state);
    if (law->convention == SB_PUBLISHED)
        trial.at[SB_XY] -= initial.at[SB_XY];
    return split_of(dim, law, trial, state->normal);
}

SB_INLINE real residual_strength_at(const point_constants *of, real pressure) {
    return smaller(strength_at(of->residual, pressure), strength_at(of->peak, pressure));
}

/* The criterion's measure of a shear stress, against the residual surface. */
SB_INLINE real residual_shear(const sb_law *law, const point_constants *of, split_stress load,
                              invariants s) {
    return shear_of(load.criterion, s, law->convention == SB_PUBLISHED ? of->peak : of->residual);
}

typedef struct {
    real threshold;        /* H_t */
    real excess;           /* the energy beyond it; positive past the peak strength */
    real friction_squared; /* J2 on the residual surface, in the direction of the stress */
} slip_energy;

SB_INLINE slip_energy slip_energy_of(int dim, const sb_law *law, const point_constants *of,
                                     split_stress load) {
    /* Keeps m finite where the two strengths meet, and moves the peak by parts in 10,000. */
    const double least_threshold = 1e-8;
    const invariants s = invariants_of(dim, load.shear);
    /* q_p / q and q_r / q */
    const real peak = strength_at(of->peak, load.pressure) / shear_of(load.criterion, s, of->peak);
    const real residual =
        smaller(peak, residual_strength_at(of, load.pressure) / residual_shear(law, of, load, s));
    const real energy = 0.5 * s.j2 * of->compliance;
    const real threshold =
        larger(energy * square(peak - residual), splat(least_threshold) * of->resistance);
    return (slip_energy){threshold, energy * square(positive_part(1 - residual)) - threshold,
                         s.j2 * square(residual)};
}

/* Brings the history, the threshold and the loss up to date. The drive and its stiffness are 0 in
 * an intact point. What depends on the pressure makes up the share `catch_up` of its gap to the
 * true value. */
SB_INLINE degradation weaken(int dim, const sb_law *law, const point_constants *of,
                             split_stress load, real damage, double catch_up, point_state *state) {
    const double least_published_g = 0.001;
    const slip_energy energy = slip_energy_of(dim, law, of, load);
    state->history = larger(state->history, energy.excess);
    const mask begun = either(damage > 0, state->history > 0);
    const real behind = pick(state->threshold > 0, splat(1 - catch_up), splat(0));
    const real threshold = energy.threshold + behind * (state->threshold - energy.threshold);
    degradation at = degrade(law->softening, damage, of->resistance, threshold, state->history);
    if (law->convention == SB_PUBLISHED) {
        const real limit = root(energy.friction_squared);
        state->friction_strength = limit + behind * (state->friction_strength - limit);
        at.g = larger(at.g, splat(least_published_g));
    }
    state->threshold = pick(begun, threshold, splat(0));
    state->loss = pick(damage > 0, 1 - at.g, splat(0));
    at.drive = pick(begun, at.drive, splat(0));
    at.stiffness = pick(begun, at.stiffness, splat(0));
    return at;
}

/* The published friction has no memory: it points along the total trial stress. */
SB_INLINE tensor trial_friction(int dim, const sb_law *law, split_stress load,
                                const point_state *state) {
    return law->convention == SB_PUBLISHED ? load.shear : difference(dim, load.shear, state->slip);
}

/* Perfect plasticity is friction alone, so there every point has it. */
SB_INLINE mask has_friction(const sb_law *law, const point_state *state) {
    return state->loss > splat(law->softens ? 0 : -1);
}

/* False only where `slide` would change nothing. */
SB_INLINE mask may_slide(int dim, const sb_law *law, const point_constants *of, split_stress load,
                         const point_state *state) {
    const real limit =
        law->convention == SB_PUBLISHED ? splat(0) : residual_strength_at(of, load.pressure);
    return both(has_friction(law, state),
                may_reach(dim, trial_friction(dim, law, load, state), of->residual, limit));
}

typedef struct {
    real kept; /* of the trial friction stress: 1 where it sticks or is intact */
    tensor stress;
} friction;

/* Scales the friction stress back onto the residual surface. The rest becomes slip. */
SB_INLINE friction slide(int dim, const sb_law *law, const point_constants *of, split_stress load,
                         tensor initial, tensor trial, point_state *state) {
    const tensor attempt = trial_friction(dim, law, load, state);
    const invariants s = invariants_of(dim, attempt);
    /* Friction that never sticks dissipates nothing, and flutters if its size follows the pressure
     * and the Lode angle at once. */
    const real ratio = law->convention == SB_PUBLISHED ? state->friction_strength / root(s.j2)
                                                       : residual_strength_at(of, load.pressure) /
                                                             residual_shear(law, of, load, s);
    const real kept = pick(has_friction(law, state), smaller(ratio, splat(1)), splat(1));
    if (!law->softens)
        state->loss = pick(kept < 1, splat(1), state->loss);
    if (law->convention == SB_PUBLISHED) /* which never degrades the initial stress */
        state->slip = add_scaled(dim, deviator_of(difference(dim, trial, initial)), -kept, attempt);
    else
        state->slip = add_scaled(dim, state->slip, 1 - kept, attempt);
    return (friction){kept, scaled(dim, kept, attempt)};
}

/* The work of the friction stress on the inelastic strain between two states, per volume. */
SB_INLINE real friction_work(int dim, const point_constants *of, tensor stress,
                             const point_state *before, const point_state *after) {
    const tensor slid =
        add_scaled(dim, scaled(dim, after->loss, after->slip), -before->loss, before->slip);
    return half_contraction(dim, stress, slid) * of->compliance;
}

/* (strength - shear) / strength, against the peak while intact and the residual afterwards. */
SB_INLINE real distance_to_failure(int dim, const sb_law *law, const point_constants *of,
                                   tensor initial, tensor trial, point_state state) {
    const split_stress load = loading_of(dim, law, of, initial, trial, &state);
    const mask broken = state.loss > 0;
    const invariants s = invariants_of(dim, trial_friction(dim, law, load, &state));
    const real shear =
        pick(broken, residual_shear(law, of, load, s), shear_of(load.criterion, s, of->peak));
    const real limit =
        pick(broken, residual_strength_at(of, load.pressure), strength_at(of->peak, load.pressure));
    /* With no strength at all, an intact point is far past failure unless it has no shear either,
     * and a broken one is at failure whatever the rounding, which grows with its slip. */
    const real slip = root(half_contraction(dim, state.slip, state.slip));
    const real least =
        larger(splat(1e-6) * of->shear_modulus, pick(shear > limit, splat(0.01) * slip, splat(0)));
    return larger(
        pick(broken, (limit - shear) / larger(limit, least), 1 - shear / (limit + splat(1e-20))),
        splat(-1));
}

/* The energy that an elastic body stores under this stress. */
SB_INLINE real elastic_energy(int dim, const point_constants *of, tensor stress) {
    const tensor s = deviator_of(stress);
    return half_contraction(dim, s, s) * (0.5 * of->compliance) +
           square(pressure_of(stress)) * (0.5 / of->bulk_modulus);
}

/* What the band's remaining cohesion stores besides. */
SB_INLINE real cohesive_energy(int dim, const point_constants *of, const point_state *state) {
    return state->loss * (1 - state->loss) * half_contraction(dim, state->slip, state->slip) *
           (0.5 * of->compliance);
}

#endif
