/* Reads a collection of other people's meshes, in the folder that SHEARBAND_TEST_MESHES names.
 * Its INDEX.tsv has a header row and then a row a file; docs/mesh-files.md lists the columns. */
#include "mesh/read/reading.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum { NAME = 0, NODES = 7, CELLS, GROUPS, MEASURE, TOTAL, QUIRKS, COLUMNS };

static int listed_count(const char *cells, const char *type) {
    const char *found = strstr(cells, type);
    return found ? (int)strtol(found + strlen(type), NULL, 10) : 0;
}

/* Entries such as "base[1D:30]". Unnamed groups start with # and have no name to look up. */
static void check_groups(const reading *result, char *groups) {
    char *rest;
    for (char *name = strtok_r(groups, ";", &rest); name; name = strtok_r(NULL, ";", &rest)) {
        char *kind = strchr(name, '[');
        name += strspn(name, " ");
        if (!kind || name[0] == '#')
            continue;
        *kind++ = '\0';
        const sb_group *group = group_named(result, name);
        const int below = result->mesh.dimension - (kind[0] - '0');
        cr_assert_gt(group->nodes.count, 0, "%s", name);
        if (below == 0 || strncmp(kind, "block", 5) == 0)
            cr_assert_eq(group->cells.count, listed_count(kind, ":"), "%s", name);
        if (below == 1)
            cr_assert_eq(group->face_count, listed_count(kind, ":"), "%s", name);
    }
}

static void check_mesh(const reading *result, char *const *row) {
    static const char *const TYPES[2][3] = {{"tri3:", "quad4:", "tri6:"},
                                            {"tet4:", "hex8:", "tet10:"}};
    cr_assert_eq(result->status, SB_OK, "%s", result->error.message);
    const bool solid = strcmp(row[MEASURE], "volume") == 0;
    const int curved = listed_count(row[CELLS], TYPES[solid][2]);
    cr_assert_eq(result->mesh.dimension, 2 + solid, "%s", row[NAME]);
    cr_assert_eq(result->mesh.cell_count,
                 listed_count(row[CELLS], TYPES[solid][0]) +
                     listed_count(row[CELLS], TYPES[solid][1]) + curved,
                 "%s", row[NAME]);
    const double share = measure_of(&result->mesh) / strtod(row[TOTAL], NULL);
    if (curved) {
        /* The index has the curved measure, and straight sides cut a little off a convex body. */
        cr_assert(share < 1 && share > 0.95, "%s: %g", row[NAME], share);
        expect_warning(result, "second order");
    } else {
        cr_assert_float_eq(share, 1, 1e-10, "%s", row[NAME]);
        cr_assert_eq(result->mesh.node_count, strtol(row[NODES], NULL, 10), "%s", row[NAME]);
    }
    check_groups(result, row[GROUPS]);
}

static void check_row(const char *folder, char *line) {
    char *row[COLUMNS], *rest, path[4096];
    for (int i = 0; i < COLUMNS; i++) {
        row[i] = strtok_r(i == 0 ? line : NULL, "\t", &rest);
        cr_assert_not_null(row[i]);
    }
    (void)snprintf(path, sizeof path, "%s/%s", folder, row[NAME]);
    const reading *result = read_path(path);
    if (strcmp(row[NODES], "0") == 0)
        expect_refusal(result, "no nodes");
    else if (strstr(row[QUIRKS], "z in ["))
        expect_refusal(result, "tilted");
    else
        check_mesh(result, row);
}

Test(collection, every_file_matches_the_index) {
    const char *folder = getenv("SHEARBAND_TEST_MESHES");
    if (!folder)
        cr_skip_test("SHEARBAND_TEST_MESHES is not set");
    char path[4096], *rest;
    (void)snprintf(path, sizeof path, "%s/INDEX.tsv", folder);
    size_t size;
    int files = 0;
    cr_assert_not_null(strtok_r(content_of(path, &size), "\n", &rest));
    for (char *line; (line = strtok_r(NULL, "\n", &rest)); files++)
        check_row(folder, line);
    cr_assert_gt(files, 0);
}
