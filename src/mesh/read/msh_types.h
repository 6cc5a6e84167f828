/* Gmsh's numbers for element types. */
#ifndef SB_MESH_READ_MSH_TYPES_H
#define SB_MESH_READ_MSH_TYPES_H

#include "mesh/read/draft.h"

typedef struct {
    sb_draft_shape shape;
    int node_count; /* corners first; 0 for a type that we do not read */
} sb_msh_type;

sb_msh_type sb_msh_type_numbered(int64_t number);
sb_status sb_msh_reject_type(const sb_draft *draft, const sb_draft_element *element, int64_t type);

#endif
