#include "material/plane.h"

#include "base/eigen.h"
#include "material/tensor.h"

void sb_find_slip_plane(int dim, const double stress[SB_TENSOR_SIZE], double friction_tangent,
                        double normal[3]) {
    sb_small_matrix matrix = {.size = dim};
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            matrix.at[i][j] = stress[tensor_index(i, j)];
    const sb_eigensystem principal = sb_eigensystem_of(matrix);
    const double *compressive = principal.vectors[0], *tensile = principal.vectors[dim - 1];

    /* Not quite vertical, so that rounding does not choose between mirror-image planes. */
    const double up[3] = {0.1, dim == 2 ? 1 : 0.03, dim == 2 ? 0 : 1};
    double compressive_up = 0, tensile_up = 0;
    for (int i = 0; i < dim; i++) {
        compressive_up += compressive[i] * up[i];
        tensile_up += tensile[i] * up[i];
    }
    const double angle = M_PI / 4 - atan(friction_tangent) / 2;
    const double side = copysign(1, compressive_up * tensile_up);
    for (int i = 0; i < dim; i++)
        normal[i] = cos(angle) * tensile[i] + side * sin(angle) * compressive[i];
}
