/* Two batches of triangles that share a side lane by lane, and so reach four nodes in place of six.
 * Only a vector that is a whole batch makes use of that. */
#ifndef SB_ELEMENT_COUPLES_H
#define SB_ELEMENT_COUPLES_H

#include "element/tile.h"

/* The tile's first so many vectors come in couples; none if the tile might part one. */
SB_INLINE int coupled_vectors(sb_cell_type type, const sb_patch *patch, const tile *at) {
    if (type != SB_TRI || SB_LANES != SB_BATCH || (at->first | at->vectors) % 2 != 0)
        return 0;
    const int left = patch->coupled_cell_count / SB_LANES - at->first;
    return left < 0 ? 0 : left < at->vectors ? left : at->vectors;
}

/* The second of a couple names the shared nodes as the first does, so the compiler loads them once.
 */
SB_INLINE cells couple_member(const sb_patch *patch, const tile *at, int first, int member) {
    const cells leader = cells_of(SB_TRI, patch, at, first);
    cells these = cells_of(SB_TRI, patch, at, first + member);
    if (member == 1) {
        these.corners[0] = leader.corners[0];
        these.corners[2] = leader.corners[1];
    }
    return these;
}

/* It uses up `values`. */
SB_INLINE void scatter_couple(const sb_patch *patch, const tile *at, int first, int components,
                              double *field, corner_values values[2]) {
    EACH (i, components) {
        values[0].at[0][i] += values[1].at[0][i];
        values[0].at[1][i] += values[1].at[2][i];
    }
    scatter_corners(couple_member(patch, at, first, 0), components, field, &values[0]);
    scatter(components, field, corner_nodes(couple_member(patch, at, first, 1), 1, components),
            values[1].at[1]);
}

#endif
