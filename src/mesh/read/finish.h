/* What the parts of sb_draft_finish share. */
#ifndef SB_MESH_READ_FINISH_H
#define SB_MESH_READ_FINISH_H

#include "mesh/read/draft.h"

typedef struct {
    sb_draft *draft;
    sb_mesh *mesh;
    sb_index *node_of;    /* for a draft node: the mesh's, or SB_ABSENT */
    sb_index *cell_of;    /* for an element: its cell, or SB_ABSENT */
    sb_index *element_of; /* for a cell: the first element that lists it */
} sb_finishing;

/* Gives every cell a positive measure, and refuses those that no reordering can mend. */
sb_status sb_orient_cells(const sb_finishing *job);
sb_status sb_build_groups(const sb_finishing *job);

#endif
