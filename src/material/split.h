/* Which part of the stress a fracture degrades, and what presses the fracture shut.
 *
 * The shear traction on a plane is itself a deviator, whose sqrt(J2) is that traction. So the
 * contact split is the deviatoric split under Drucker-Prager, applied to that part alone, and the
 * rest of the law is shared. */
#ifndef SB_MATERIAL_SPLIT_H
#define SB_MATERIAL_SPLIT_H

#include "material/law.h"
#include "material/tensor.h"

typedef struct {
    tensor shear;
    real pressure;
    sb_criterion criterion;
} split_stress;

SB_INLINE split_stress split_on_plane(int dim, tensor stress, const real normal[3]) {
    real traction[3], normal_stress = splat(0);
    EACH (i, dim) {
        traction[i] = splat(0);
        EACH (j, dim)
            traction[i] += stress.at[tensor_index(i, j)] * normal[j];
        normal_stress += traction[i] * normal[i];
    }
    EACH (i, dim)
        traction[i] -= normal_stress * normal[i];
    split_stress split = {.pressure = -normal_stress, .criterion = SB_DRUCKER_PRAGER};
    EACH (i, dim)
        EACH_FROM (j, i, dim)
            split.shear.at[tensor_index(i, j)] = traction[i] * normal[j] + normal[i] * traction[j];
    return split;
}

SB_INLINE split_stress split_of(int dim, const sb_law *law, tensor stress, const real normal[3]) {
    if (law->split == SB_CONTACT)
        return split_on_plane(dim, stress, normal);
    return (split_stress){deviator_of(stress), pressure_of(stress), law->criterion};
}

#endif
