#include "mesh/meshed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A quad and two triangles on 200 by 100, with a group on the base and one on the edge between. */
static const char MIXED_MESH[] =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    "$PhysicalNames\n3\n1 1 \"base\"\n1 2 \"joint\"\n2 3 \"wedge\"\n$EndPhysicalNames\n"
    "$Nodes\n6\n1 0 0 0\n2 100 0 0\n3 200 0 0\n4 200 100 0\n5 100 100 0\n6 0 100 0\n$EndNodes\n"
    "$Elements\n6\n1 1 2 1 1 1 2\n2 1 2 1 1 3 2\n3 1 2 2 2 2 5\n"
    "7 3 2 4 1 1 2 5 6\n8 2 2 3 2 2 3 4\n9 2 2 4 3 2 4 5\n$EndElements\n";

static char path[] = "/tmp/shearband-test-XXXXXX";

static void write_mesh(void) {
    FILE *file = fdopen(mkstemp(path), "w");
    cr_assert(file && fputs(MIXED_MESH, file) >= 0 && fclose(file) == 0);
}

static void remove_mesh(void) {
    unlink(path);
}

TestSuite(mesh_file, .init = write_mesh, .fini = remove_mesh);

Test(mesh_file, is_scaled_and_subdivided_with_its_groups) {
    meshed file = build_mesh("mesh = { file = '%s'; scale = 0.01; subdivide = 2; };", path);
    cr_expect_eq(file.mesh.cell_count, 48);
    cr_expect_eq(file.warnings.count, 0, "%s", file.warnings.text[0]);
    expect_sound(&file, 2, 6);
    expect_close(measure_of_sides(&file, "base"), 2);
    expect_close(measure_of_cells(&file, "wedge"), 0.5);
    cr_expect_eq(sb_cell_label(&file.mesh, cells_in(&file, "wedge").at[15]), 8);
    cr_expect_eq(nodes_in(&file, "joint").count, 5);
    cr_expect_eq(sides_in(&file, "joint").count, 0);
    discard_mesh(&file);
}

Test(mesh_file, other_units_give_a_warning) {
    const char *const cases[][2] = {
        {"length_scale", "scale = 1; };"},
        {"length_scale", "scale = 1e-5; };"},
        {"far outside", "scale = 0.01; }; regions = { pin = { point = [200, 100]; }; };"},
        {"of the origin", "scale = 0.01; }; regions = { pin = { point = [0.002, 0.001]; }; };"},
    };
    for (int i = 0; i < 4; i++) {
        meshed file = build_mesh("mesh = { file = '%s'; %s", path, cases[i][1]);
        cr_expect(strstr(file.warnings.text[0], "mesh.scale") &&
                      strstr(file.warnings.text[0], cases[i][0]),
                  "%s", cases[i][1]);
        discard_mesh(&file);
    }
}

Test(mesh_file, regions_must_suit_it) {
    expect_no_mesh("group named \"base\"",
                   "mesh = { file = '%s'; }; regions = { base = { point = [0, 0]; }; };", path);
    expect_no_mesh("leave out z",
                   "mesh = { file = '%s'; }; regions = { pin = { point = [0, 0, 0]; }; };", path);
}
