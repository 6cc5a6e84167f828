/* How damage weakens a point, and what drives and resists damage there.
 *
 * g = (1-d)^2 / ((1-d)^2 + m w(d)) with m = M / H_t. It is evaluated with H_t in the numerator,
 * since H_t vanishes in tension. */
#ifndef SB_MATERIAL_DEGRADATION_H
#define SB_MATERIAL_DEGRADATION_H

#include "base/types.h"
#include "material/lanes.h"

/* A quadratic through the origin. */
typedef struct {
    number linear, quadratic;
} polynomial;

SB_INLINE real value_at(polynomial p, real d) {
    return d * (p.linear + p.quadratic * d);
}

SB_INLINE real slope_at(polynomial p, real d) {
    return p.linear + 2 * p.quadratic * d;
}

/* w(d) */
SB_INLINE polynomial softening_shape(sb_softening softening) {
    return softening == SB_LINEAR ? (polynomial){2, -1} : (polynomial){1, 1};
}

/* The local part of the fracture energy density, over M. */
SB_INLINE polynomial crack_density(sb_softening softening) {
    return softening == SB_LINEAR ? (polynomial){2, -1} : (polynomial){1, 0};
}

typedef struct {
    real g;
    real drive;     /* -g' (H_t + H_slip) less the local resistance; zero at the onset */
    real stiffness; /* how fast the drive falls with d, or 0 where it rises */
} degradation;

SB_INLINE degradation degrade(sb_softening softening, real d, real resistance, real threshold,
                              real history) {
    const polynomial shape = softening_shape(softening), density = crack_density(softening);
    const real a = square(1 - d), da = 2 * d - 2;
    const real b = resistance * value_at(shape, d), db = resistance * slope_at(shape, d);
    const real inverse = 1 / (threshold * a + b);
    const real cross = da * b - a * db;
    const real cross_slope = 2 * b - a * resistance * (2 * shape.quadratic);
    const real weight = threshold * square(inverse) * (threshold + history);
    const real curvature = cross_slope - 2 * (threshold * da + db) * cross * inverse;
    return (degradation){
        .g = threshold * a * inverse,
        .drive = -weight * cross - resistance * slope_at(density, d),
        .stiffness = positive_part(weight * curvature + resistance * (2 * density.quadratic)),
    };
}

#endif
