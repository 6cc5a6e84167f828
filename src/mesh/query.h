/* A case's values and regions on a mesh, refused with the place in the case where they do not fit.
 */
#ifndef SB_MESH_QUERY_H
#define SB_MESH_QUERY_H

#include "case/case.h"
#include "mesh/mesh.h"

/* A field at a cell's centre. */
sb_status sb_field_in_cell(const sb_mesh *mesh, const sb_field *field, sb_index cell, double *value,
                           sb_error *error);

/* Rejects a vector whose length is not the mesh's dimension. One that was not given passes. */
sb_status sb_check_length(const sb_mesh *mesh, int length, sb_place place, sb_error *error);

/* As sb_select_cells, but rejects a region that holds none. */
sb_status sb_require_cells(const sb_case *spec, const sb_mesh *mesh, sb_region_name region,
                           sb_pool *pool, sb_index_list *cells, sb_error *error);

#endif
