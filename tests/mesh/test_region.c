#include "mesh/meshed.h"

#include <string.h>

/* Ten cells a side on the unit square or cube. */
static meshed unit_grid(sb_cell_type type, const char *shape) {
    return build_mesh("mesh = { box = %s; cell = '%s'; size = 0.1; }; regions = { it = { %s }; };",
                      sb_cell_dimension(type) == 2 ? "([0, 0], [1, 1])" : "([0, 0, 0], [1, 1, 1])",
                      CELL_NAMES[type], shape);
}

Test(region, shapes_select_what_counting_on_a_grid_gives) {
    const struct {
        sb_cell_type type;
        int cells, nodes, sides;
        const char *shape;
    } cases[] = {
        {SB_QUAD, 12, 20, 4, "box = ([0.3, 0], [0.7, 0.3]);"},
        {SB_QUAD, 12, 20, 4, "box = ([0.30001, 0.00001], [0.69999, 0.29999]);"},
        {SB_QUAD, 12, 12, 2, "box = ([0.301, 0], [0.699, 0.3]);"},
        {SB_QUAD, 88, 101, 36, "box = ([0.3, 0], [0.7, 0.3]); outside = true;"},
        {SB_QUAD, 12, 13, 0, "circle = [0.5, 0.5]; radius = 0.2;"},
        {SB_QUAD, 10, 15, 8, "polygon = ([0, 0], [0, 0.4], [0.4, 0]);"},
        {SB_QUAD, 8, 5, 0, "line = ([0.2, 0.5], [0.6, 0.5]);"},
        {SB_QUAD, 4, 0, 0, "line = ([0.2, 0.55], [0.6, 0.55]);"},
        {SB_QUAD, 7, 4, 0, "line = ([0.2, 0.2], [0.5, 0.5]);"},
        {SB_QUAD, 4, 6, 5, "line = ([0.8, 1], [1, 1], [1, 0.7]);"},
        {SB_QUAD, 16, 25, 0, "line = ([0.2, 0.5], [0.6, 0.5]); radius = 0.2;"},
        {SB_QUAD, 1, 1, 0, "point = [0.52, 7];"},
        {SB_TRI, 8, 0, 0, "line = ([0.2, 0.55], [0.6, 0.55]);"},
        {SB_HEX, 120, 220, 64, "box = ([0.3, 0], [0.7, 0.3]);"},
        {SB_HEX, 120, 143, 8, "circle = [0.5, 0.5]; radius = 0.2;"},
        {SB_HEX, 8, 7, 0, "sphere = [0.5, 0.5, 0.5]; radius = 0.1;"},
        {SB_HEX, 80, 55, 0, "line = ([0.2, 0.5], [0.6, 0.5]);"},
        {SB_HEX, 16, 5, 0, "line = ([0.2, 0.5, 0.5], [0.6, 0.5, 0.5]);"},
        {SB_HEX, 5, 0, 0, "line = ([0.21, 0.55, 0.55], [0.49, 0.55, 0.75]);"},
        {SB_TET, 48, 27, 24, "box = ([0, 0, 0], [0.2, 0.2, 0.2]);"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        meshed grid = unit_grid(cases[i].type, cases[i].shape);
        const int cells = cells_in(&grid, "it").count, nodes = nodes_in(&grid, "it").count;
        const int sides = sides_in(&grid, "it").count;
        cr_expect(cells == cases[i].cells && nodes == cases[i].nodes && sides == cases[i].sides,
                  "%s has %d cells, %d nodes and %d sides", cases[i].shape, cells, nodes, sides);
        discard_mesh(&grid);
    }
}

Test(region, built_in_names_are_the_planes_of_the_bounding_box) {
    const char *const names[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    meshed cube = unit_grid(SB_HEX, "point = [0, 0, 0];");
    for (int i = 0; i < 6; i++) {
        const sb_index_list nodes = nodes_in(&cube, names[i]);
        cr_assert_eq(nodes.count, 121);
        for (sb_index j = 0; j < nodes.count; j++)
            cr_assert_eq(sb_node_xyz(&cube.mesh, nodes.at[j]).at[i / 2], i % 2);
        cr_expect_eq(cells_in(&cube, names[i]).count, 100);
        expect_close(measure_of_sides(&cube, names[i]), 1);
    }
    discard_mesh(&cube);
}

Test(region, a_wrong_name_is_refused_with_advice) {
    const char *const cases[][2] = {{"ymx", "did you mean"}, {"zmax", "2D mesh"}};
    meshed square = unit_grid(SB_QUAD, "point = [0, 0];");
    for (int i = 0; i < 2; i++) {
        sb_index_list nodes;
        const sb_region_name name = {cases[i][0], {"a.cfg", 12, "boundary.on"}};
        cr_expect_eq(
            sb_select_nodes(square.spec, &square.mesh, name, &square.pool, &nodes, &square.error),
            SB_BAD_INPUT);
        cr_expect(strstr(square.error.message, "a.cfg:12: boundary.on"));
        cr_expect(strstr(square.error.message, cases[i][1]) &&
                  strstr(square.error.message, "ymax"));
    }
    discard_mesh(&square);
}
