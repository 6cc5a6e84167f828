#include "mesh/query.h"

#include "mesh/region.h"

sb_status sb_field_in_cell(const sb_mesh *mesh, const sb_field *field, sb_index cell, double *value,
                           sb_error *error) {
    *value = field->constant;
    if (!field->formula)
        return SB_OK;
    double centre[3];
    sb_cell_centre(mesh, cell, centre);
    return sb_field_at(field, centre, value, error);
}

sb_status sb_check_length(const sb_mesh *mesh, int length, sb_place place, sb_error *error) {
    if (length == 0 || length == mesh->dimension)
        return SB_OK;
    return sb_reject(error, place, "has %d components but the mesh is %dD; give %d", length,
                     mesh->dimension, mesh->dimension);
}

sb_status sb_require_cells(const sb_case *spec, const sb_mesh *mesh, sb_region_name region,
                           sb_pool *pool, sb_index_list *cells, sb_error *error) {
    SB_TRY(sb_select_cells(spec, mesh, region, pool, cells, error));
    if (cells->count > 0)
        return SB_OK;
    return sb_reject(error, region.place,
                     "the region \"%s\" holds no cell's centre; check its position and units, or "
                     "make it larger or the mesh finer",
                     region.name);
}
