#include "mesh/generate/generate.h"

sb_status sb_allocate_mesh(sb_cell_type type, double cells, double nodes, sb_place place,
                           sb_mesh *mesh, sb_error *error) {
    mesh->dimension = sb_cell_dimension(type);
    SB_TRY(sb_mesh_check_size(cells, nodes, mesh->dimension, place, error));
    mesh->node_count = (sb_index)nodes;
    mesh->cell_count = (sb_index)cells;
    mesh->coordinates = SB_ALLOC(&mesh->pool, double, nodes * mesh->dimension);
    mesh->block_count = 1;
    mesh->blocks[0] = (sb_cell_block){.type = type, .count = mesh->cell_count};
    mesh->blocks[0].nodes = SB_ALLOC(&mesh->pool, sb_index, cells * sb_corner_count(type));
    return mesh->coordinates && mesh->blocks[0].nodes ? SB_OK : sb_out_of_memory(error);
}
