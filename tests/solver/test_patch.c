/* A linear displacement of the surface must give the same strain in every cell. */
#include "material/tensor.h"
#include "mesh/read/reading.h"
#include "mesh/region.h"
#include "support/model.h"

#include <stdlib.h>

#define SETTLE "stages = ({ type = 'equilibrium'; tolerance = 1e-8; });"

static const double GRADIENT[3][3] = {
    {1e-3, 2e-3, -1e-3}, {-5e-4, 3e-3, 4e-4}, {7e-4, 2e-3, -2e-3}};
static const double MODULUS = 1e7; /* G and lambda */
/* A cell's geometry is stored in single precision. */
static const double STRESS_MARGIN = 1e-5 * 1e7 * 3e-3;

/* Replaces the mesh's groups with one, "skin", of every node on the surface. */
static void name_surface(model *run) {
    sb_mesh *mesh = &run->mesh;
    sb_side_list sides;
    cr_assert_eq(sb_select_sides(run->spec, mesh, (sb_region_name){.name = "all"}, &mesh->pool,
                                 &sides, &run->error),
                 SB_OK);
    bool *outer = SB_ALLOC(&mesh->pool, bool, mesh->node_count);
    for (sb_index k = 0; k < sides.count; k++) {
        const sb_face face = sb_cell_side(mesh, sides.at[k].cell, sides.at[k].side);
        for (int a = 0; a < face.corner_count; a++)
            outer[face.nodes[a]] = true;
    }
    sb_index_list nodes = {.at = SB_ALLOC(&mesh->pool, sb_index, mesh->node_count)};
    for (sb_index node = 0; node < mesh->node_count; node++)
        if (outer[node])
            nodes.at[nodes.count++] = node;
    assert_that(nodes.count < mesh->node_count);
    mesh->groups = SB_ALLOC(&mesh->pool, sb_group, 1);
    mesh->groups[0] = (sb_group){.name = "skin", .nodes = nodes};
    mesh->group_count = 1;
}

static model *strained(const char *mesh, int dim) {
    char motion[512];
    for (int i = 0, used = 0; i < (dim == 2 ? 2 : 3); i++)
        used += snprintf(motion + used, sizeof motion - (size_t)used,
                         "u%c = { formula = '%g * x + (%g) * y + (%g) * z'; };", "xyz"[i],
                         GRADIENT[i][0], GRADIENT[i][1], GRADIENT[i][2]);
    return new_model("%s" ELASTIC_SOIL SETTLE "boundary = ({ on = 'skin'; %s });", mesh, motion);
}

static void assert_passes_patch_test(model *run) {
    const int dim = run->mesh.dimension == 2 ? 2 : 3;
    finish_model(run);
    const double swelling = GRADIENT[0][0] + GRADIENT[1][1] + (dim == 3 ? GRADIENT[2][2] : 0);
    for (int i = 0; i < dim; i++)
        for (int j = i; j < dim; j++)
            assert_uniform_stress(run, tensor_index(i, j),
                                  MODULUS * (GRADIENT[i][j] + GRADIENT[j][i] + (i == j) * swelling),
                                  STRESS_MARGIN);
    if (dim == 2)
        assert_uniform_stress(run, SB_ZZ, MODULUS * swelling, STRESS_MARGIN);
    free_model(run);
}

static void patch_test_file(const char *path, int dim) {
    char mesh[2048];
    (void)snprintf(mesh, sizeof mesh, "mesh = { file = '%s'; };", path);
    model *run = strained(mesh, dim);
    name_surface(run);
    assert_passes_patch_test(run);
}

Test(patch, distorted_cells_of_every_type) {
    for (sb_cell_type cell = 0; cell < SB_CELL_TYPES; cell++) {
        char mesh[256];
        (void)snprintf(mesh, sizeof mesh, "%s regions = { skin = { box = %s; outside = true; }; };",
                       unit_box(cell, 0.25),
                       sb_cell_dimension(cell) == 2 ? "([0.1, 0.1], [0.9, 0.9])"
                                                    : "([0.1, 0.1, 0.1], [0.9, 0.9, 0.9])");
        model *run = strained(mesh, sb_cell_dimension(cell));
        distort_model(run, 0.05);
        assert_passes_patch_test(run);
    }
}

Test(patch, triangles_and_quadrilaterals_together) {
    patch_test_file("tests/solver/mixed.msh", 2);
}

Test(patch, every_usable_file_of_the_collection) {
    const char *folder = getenv("SHEARBAND_TEST_MESHES");
    if (!folder)
        cr_skip_test("SHEARBAND_TEST_MESHES is not set");
    char path[1024], name[256];
    (void)snprintf(path, sizeof path, "%s/INDEX.tsv", folder);
    FILE *index = fopen(path, "r");
    cr_assert_not_null(index);
    int usable = 0;
    while (fscanf(index, "%*[^\n] %255[^\t]", name) == 1) {
        (void)snprintf(path, sizeof path, "%s/%s", folder, name);
        const reading *file = read_path(path);
        if (file->status != SB_OK) /* the readers' tests check which are refused */
            continue;
        patch_test_file(path, file->mesh.dimension);
        usable++;
    }
    (void)fclose(index);
    cr_assert_gt(usable, 0);
}

/* The dilatation jumps at the interface, so averaging it across would fail this. */
Test(patch, two_layers_in_an_oedometer) {
    const double load = 3e4, lower_modulus = 3e7, upper_modulus = 1.2e7;
    for (sb_cell_type cell = 0; cell < SB_CELL_TYPES; cell++) {
        model *run = new_model(
            "%s regions = { upper = { box = ([0, 0.5], [1, 1]); }; };"
            "materials = ({ elastic = true; " MODULI " },"
            "  { region = 'upper'; elastic = true; shear_modulus = 2e6; poisson_ratio = 0.4; });"
            "boundary = ({ on = 'xmin'; ux = 0; }, { on = 'xmax'; ux = 0; }, %s"
            "  { on = 'ymin'; uy = 0; }, { on = 'ymax'; pressure = %g; });" SETTLE,
            unit_box(cell, 0.25),
            sb_cell_dimension(cell) == 3 ? "{ on = 'zmin'; uz = 0; }, { on = 'zmax'; uz = 0; },"
                                         : "",
            load);
        distort_model(run, 0.05);
        assert_uniform_stress(finish_model(run), SB_YY, -load, STRESS_MARGIN);
        const double *lateral = cell_values(run, SB_STRESS, SB_XX);
        for (sb_index k = 0; k < run->mesh.cell_count; k++)
            assert_within(lateral[k], -load * (cell_coordinate(run, k, 1) < 0.5 ? 1 : 2) / 3,
                          STRESS_MARGIN);
        assert_relative(boundary_named(run, "ymax")->displacement[1],
                        -load * (0.5 / lower_modulus + 0.5 / upper_modulus), 1e-5);
        free_model(run);
    }
}
