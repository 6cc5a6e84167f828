#include "mesh/geometry.h"
#include "mesh/region.h"

#include <string.h>

/* How far outside a cell, as a fraction of its width, a position still counts as on its surface. */
static const double ON_SURFACE = 1e-2;
enum { NEWTON_STEPS = 20 };

/* Local coordinates run from 0 to 1. */
static void shape_functions(sb_cell_type type, sb_xyz local, double weights[SB_MAX_CORNERS]) {
    const double u = local.at[0], v = local.at[1], w = local.at[2];
    if (type == SB_TRI || type == SB_TET) {
        const double simplex[SB_MAX_CORNERS] = {1 - u - v - w, u, v, w};
        memcpy(weights, simplex, sizeof simplex);
        return;
    }
    const double base[4] = {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
    for (int a = 0; a < 4; a++) {
        weights[a] = base[a] * (1 - w);
        weights[a + 4] = base[a] * w;
    }
}

/* Relative to the first corner, which keeps the digits of a mesh in map coordinates. */
static sb_xyz offset_at(sb_cell_type type, const sb_corners *corners, sb_xyz local) {
    double weights[SB_MAX_CORNERS];
    shape_functions(type, local, weights);
    sb_xyz offset = {{0}};
    for (int a = 1; a < corners->count; a++)
        offset = sb_step(offset, weights[a], sb_minus(corners->at[a], corners->at[0]));
    return offset;
}

/* Newton's method. The map is linear along each local axis, so a unit step gives its derivative. */
static bool find_local(sb_cell_type type, const sb_corners *corners, sb_xyz position,
                       sb_xyz *local) {
    const int dimension = sb_cell_dimension(type);
    *local = (sb_xyz){{0.5, 0.5, dimension == 3 ? 0.5 : 0}};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const sb_xyz here = offset_at(type, corners, *local);
        const sb_xyz miss = sb_minus(sb_minus(position, corners->at[0]), here);
        sb_xyz tangent[3] = {[2] = {{0, 0, 1}}}, change;
        for (int i = 0; i < dimension; i++) {
            sb_xyz ahead = *local;
            ahead.at[i] += 1;
            tangent[i] = sb_minus(offset_at(type, corners, ahead), here);
        }
        for (int i = 0; i < 3; i++) {
            const sb_xyz normal = sb_cross(tangent[(i + 1) % 3], tangent[(i + 2) % 3]);
            change.at[i] = sb_dot(miss, normal) / sb_dot(tangent[i], normal);
        }
        *local = sb_step(*local, 1, change);
        if (sb_length(change) < 1e-10)
            return true;
    }
    return false;
}

/* In local coordinates; at most 0 within the cell. */
static double overshoot(sb_cell_type type, sb_xyz local) {
    double worst = -INFINITY;
    for (int i = 0; i < sb_cell_dimension(type); i++)
        worst = fmax(worst, fmax(-local.at[i], local.at[i] - 1));
    if (type == SB_TRI || type == SB_TET)
        worst = fmax(worst, local.at[0] + local.at[1] + local.at[2] - 1);
    return worst;
}

bool sb_locate(const sb_mesh *mesh, const double position[3], sb_index *cell,
               double weights[SB_MAX_CORNERS]) {
    const sb_xyz point = {{position[0], position[1], mesh->dimension == 3 ? position[2] : 0}};
    double least = ON_SURFACE;
    for (sb_index trial = 0; trial < mesh->cell_count && least > 0; trial++) {
        const sb_cell_type type = sb_block_of(mesh, trial)->type;
        sb_corners corners;
        sb_gather_corners(mesh, trial, &corners);
        const double slack = ON_SURFACE * sb_diagonal(corners.extent);
        sb_xyz local;
        if (sb_extents_meet(corners.extent, (sb_extent){point, point}, slack) &&
            find_local(type, &corners, point, &local) && overshoot(type, local) < least) {
            least = overshoot(type, local);
            *cell = trial;
            shape_functions(type, local, weights);
        }
    }
    return least < ON_SURFACE;
}
