#include "mesh/generate/generate.h"

#include <string.h>

static sb_index *add_hexahedron(const sb_index *quad, sb_index below, sb_index above,
                                sb_index *next) {
    for (int a = 0; a < 4; a++) {
        next[a] = below + quad[a];
        next[a + 4] = above + quad[a];
    }
    return next + 8;
}

/* Moves the triangle's corners from one level to the other one at a time, and each move sweeps a
 * tetrahedron. Neighbours agree on their shared diagonal because the lower-numbered corner always
 * moves first. */
static sb_index *add_tetrahedra(const sb_index *triangle, sb_index from, sb_index to,
                                sb_index *next) {
    sb_index front[3] = {from + triangle[0], from + triangle[1], from + triangle[2]};
    for (int move = 0; move < 3; move++, next += 4)
        for (int a = 0; a < 3; a++) {
            const int lower_corners =
                (triangle[(a + 1) % 3] < triangle[a]) + (triangle[(a + 2) % 3] < triangle[a]);
            if (lower_corners != move)
                continue;
            const sb_index rising[4] = {front[0], front[1], front[2], to + triangle[a]};
            const sb_index falling[4] = {front[1], front[0], front[2], to + triangle[a]};
            memcpy(next, to > from ? rising : falling, sizeof rising);
            front[a] = to + triangle[a];
        }
    return next;
}

sb_status sb_extrude(const sb_mesh *plane, sb_index layers, const double *levels, sb_place place,
                     sb_mesh *solid, sb_error *error) {
    const bool quads = plane->blocks[0].type == SB_QUAD;
    SB_TRY(sb_allocate_mesh(quads ? SB_HEX : SB_TET,
                            (quads ? 1.0 : 3.0) * plane->cell_count * layers,
                            plane->node_count * (layers + 1.0), place, solid, error));
    double *position = solid->coordinates;
    for (sb_index level = 0; level <= layers; level++)
        for (sb_index node = 0; node < plane->node_count; node++, position += 3) {
            sb_node_position(plane, node, position);
            position[2] = levels[level];
        }
    sb_index *next = solid->blocks[0].nodes;
    for (sb_index layer = 0; layer < layers; layer++) {
        const sb_index below = layer * plane->node_count, above = below + plane->node_count;
        for (sb_index cell = 0; cell < plane->cell_count; cell++) {
            const sb_index *base = sb_cell_nodes(plane, cell);
            if (quads)
                next = add_hexahedron(base, below, above, next);
            else if (layer % 2 == 0)
                next = add_tetrahedra(base, below, above, next);
            else /* mirrored, so that no dip is favoured */
                next = add_tetrahedra(base, above, below, next);
        }
    }
    return SB_OK;
}
