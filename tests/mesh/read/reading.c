#include "mesh/read/reading.h"

#include "base/text.h"
#include "mesh/read/formats.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static reading latest;
static const char *given;
static size_t given_size;

static const reading *read_with(sb_file_loader *load, const char *path) {
    sb_mesh_free(&latest.mesh);
    latest.warnings.count = 0;
    latest.error.message[0] = '\0';
    latest.status = sb_mesh_read_with(load, path, &latest.mesh, &latest.warnings, &latest.error);
    return &latest;
}

const reading *read_path(const char *path) {
    return read_with(sb_read_file, path);
}

static sb_status load_given(const char *path, size_t limit, sb_pool *pool, char **bytes,
                            size_t *size, sb_error *error) {
    if (strcmp(path, "mesh") != 0)
        return sb_read_file(path, limit, pool, bytes, size, error);
    *size = given_size;
    *bytes = SB_ALLOC(pool, char, given_size + 1);
    memcpy(*bytes, given, given_size);
    return SB_OK;
}

const reading *read_bytes(const char *bytes, size_t size) {
    given = bytes;
    given_size = size;
    const reading *result = read_with(load_given, "mesh");
    given = NULL;
    return result;
}

const reading *read_text(const char *text) {
    return read_bytes(text, strlen(text));
}

char *content_of(const char *path, size_t *size) {
    static sb_pool pool;
    sb_pool_free(&pool);
    char *bytes;
    sb_error error;
    cr_assert_eq(sb_read_file(path, 1 << 20, &pool, &bytes, size, &error), SB_OK, "%s",
                 error.message);
    return bytes;
}

const reading *read_edited(const char *path, const char *from, const char *to) {
    size_t size;
    const char *text = content_of(path, &size), *found = strstr(text, from);
    cr_assert_not_null(found, "%s has no \"%s\"", path, from);
    char edited[8192];
    (void)snprintf(edited, sizeof edited, "%.*s%s%s", (int)(found - text), text, to,
                   found + strlen(from));
    return read_text(edited);
}

double measure_of(const sb_mesh *mesh) {
    double total = 0;
    for (sb_index cell = 0; cell < mesh->cell_count; cell++) {
        cr_assert_gt(sb_cell_measure(mesh, cell), 0);
        total += sb_cell_measure(mesh, cell);
    }
    return total;
}

void expect_mesh(const reading *result, int dimension, int nodes, int cells, double measure) {
    cr_assert_eq(result->status, SB_OK, "%s", result->error.message);
    cr_assert_eq(result->mesh.dimension, dimension);
    cr_assert_eq(result->mesh.node_count, nodes);
    cr_assert_eq(result->mesh.cell_count, cells);
    cr_assert_float_eq(measure_of(&result->mesh), measure, 1e-12 * measure);
}

void expect_refusal(const reading *result, const char *part_of_message) {
    cr_assert_eq(result->status, SB_BAD_INPUT, "not refused with \"%s\"", part_of_message);
    cr_assert_not_null(strstr(result->error.message, part_of_message), "\"%s\" lacks \"%s\"",
                       result->error.message, part_of_message);
    cr_assert_null(result->mesh.pool.newest);
}

void expect_warning(const reading *result, const char *part_of_message) {
    int found = 0;
    for (int i = 0; i < result->warnings.count; i++)
        found += strstr(result->warnings.text[i], part_of_message) != NULL;
    cr_assert_eq(found, 1, "%d warnings have \"%s\"", found, part_of_message);
}

const sb_group *group_named(const reading *result, const char *name) {
    cr_assert_eq(result->status, SB_OK, "%s", result->error.message);
    int g = 0;
    while (g < result->mesh.group_count && strcmp(result->mesh.groups[g].name, name) != 0)
        g++;
    cr_assert_lt(g, result->mesh.group_count, "no group \"%s\"", name);
    return &result->mesh.groups[g];
}

void expect_group(const reading *result, const char *name, int cells, int faces, int nodes) {
    const sb_group *group = group_named(result, name);
    cr_assert(group->cells.count == cells && group->face_count == faces &&
                  group->nodes.count == nodes,
              "\"%s\" has %d cells, %d faces and %d nodes", name, group->cells.count,
              group->face_count, group->nodes.count);
}

void expect_centre(const reading *result, const char *name, double x, double y, double z) {
    const sb_index_list nodes = group_named(result, name)->nodes;
    double mean[3] = {0};
    for (sb_index n = 0; n < nodes.count; n++) {
        double position[3];
        sb_node_position(&result->mesh, nodes.at[n], position);
        for (int i = 0; i < 3; i++)
            mean[i] += position[i] / nodes.count;
    }
    cr_assert_lt(fabs(mean[0] - x) + fabs(mean[1] - y) + fabs(mean[2] - z), 1e-12,
                 "\"%s\" is centred on %g, %g, %g", name, mean[0], mean[1], mean[2]);
}
