/* From positions to cells. */
#ifndef SB_MESH_LOCATE_H
#define SB_MESH_LOCATE_H

#include "mesh/mesh.h"

/* The cell that holds a position, and the value there of each corner's shape function. False when
 * the position is outside the mesh. */
bool sb_locate(const sb_mesh *mesh, const double position[3], sb_index *cell,
               double weights[SB_MAX_CORNERS]);

/* The same for many positions in one pass over the cells. The cell is -1 outside the mesh. False
 * when memory runs out. */
typedef struct {
    double position[3];
    sb_index cell;
    double weights[SB_MAX_CORNERS];
} sb_site;

bool sb_locate_sites(const sb_mesh *mesh, size_t count, sb_site *sites);

#endif
