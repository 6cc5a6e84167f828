/* Hands a fuzzer's input to the mesh readers, and checks the promises that a mesh makes. */
#ifndef TESTS_FUZZ_MESH_INPUT_H
#define TESTS_FUZZ_MESH_INPUT_H

#include "mesh/read/formats.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const uint8_t *input;
static size_t input_size;

/* No file is opened: the mesh is the input, and whatever it includes is the input's last third. */
static sb_status load_input(const char *path, size_t limit, sb_pool *pool, char **bytes,
                            size_t *size, sb_error *error) {
    (void)limit;
    *size = strcmp(path, "input") == 0 ? input_size : input_size / 3;
    *bytes = SB_ALLOC(pool, char, *size + 1);
    if (!*bytes)
        return sb_out_of_memory(error);
    memcpy(*bytes, input + input_size - *size, *size);
    return SB_OK;
}

static void require(bool promise) {
    if (!promise)
        abort();
}

static void check_list(sb_index_list list, sb_index limit) {
    for (sb_index i = 0; i < list.count; i++)
        require(list.at[i] > (i ? list.at[i - 1] : -1) && list.at[i] < limit);
}

static void check_mesh(const sb_mesh *mesh) {
    require(mesh->cell_count > 0);
    for (sb_index cell = 0; cell < mesh->cell_count; cell++)
        require(sb_cell_measure(mesh, cell) > 0);
    for (const sb_group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++) {
        require(group->name[0] != '\0');
        check_list(group->cells, mesh->cell_count);
        check_list(group->nodes, mesh->node_count);
        for (sb_index f = 0; f < group->face_count; f++)
            for (int a = 0; a < group->faces[f].corner_count; a++)
                require(group->faces[f].nodes[a] >= 0 &&
                        group->faces[f].nodes[a] < mesh->node_count);
    }
}

/* Inputs are held to their format's first byte. That also keeps them from the HDF5 library, whose
 * parser is not ours to test. */
static int fuzz_mesh(const uint8_t *data, size_t size, char first_byte) {
    if (size == 0 || data[0] != (uint8_t)first_byte)
        return 0;
    input = data;
    input_size = size;
    static sb_warnings warnings;
    warnings.count = 0;
    sb_error error = {""};
    sb_mesh mesh;
    if (sb_mesh_read_with(load_input, "input", &mesh, &warnings, &error) == SB_OK)
        check_mesh(&mesh);
    else
        require(error.message[0] != '\0' && mesh.pool.newest == NULL);
    sb_mesh_free(&mesh);
    return 0;
}

#endif
