/* The plane on which the contact split fails when the user gives none. */
#ifndef SB_MATERIAL_PLANE_H
#define SB_MATERIAL_PLANE_H

#include "base/types.h"

/* It lies at 45 degrees less half the friction angle from the most compressive stress. Of the two
 * such planes, the flatter is taken. */
void sb_find_slip_plane(int dim, const double stress[SB_TENSOR_SIZE], double friction_tangent,
                        double normal[3]);

#endif
