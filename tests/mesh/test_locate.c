#include "mesh/locate.h"
#include "mesh/meshed.h"
#include "support/random.h"

static meshed distorted_grid(sb_cell_type type, uint64_t *seed) {
    const int dimension = sb_cell_dimension(type);
    meshed grid = build_mesh("mesh = { box = %s; cell = '%s'; size = 1; };",
                             dimension == 2 ? "([0, 0], [3, 3])" : "([0, 0, 0], [3, 3, 3])",
                             CELL_NAMES[type]);
    for (sb_index i = 0; i < grid.mesh.node_count * dimension; i++)
        if (grid.mesh.coordinates[i] > 0 && grid.mesh.coordinates[i] < 3)
            grid.mesh.coordinates[i] += random_between(seed, -0.15, 0.15);
    return grid;
}

Test(locate, weights_are_convex_and_give_back_the_position) {
    uint64_t seed = 3;
    for (sb_cell_type type = 0; type < SB_CELL_TYPES; type++) {
        meshed grid = distorted_grid(type, &seed);
        for (int trial = 0; trial < 200; trial++) {
            sb_xyz position = {{0}}, found = {{0}};
            for (int i = 0; i < grid.mesh.dimension; i++) /* many land on the surface */
                position.at[i] = fmin(3, random_between(&seed, 0, 4));
            sb_index cell;
            double weights[SB_MAX_CORNERS];
            cr_assert(sb_locate(&grid.mesh, position.at, &cell, weights));
            for (int a = 0; a < sb_corner_count(type); a++) {
                cr_assert_geq(weights[a], -1e-9);
                found = sb_step(found, weights[a],
                                sb_node_xyz(&grid.mesh, sb_cell_nodes(&grid.mesh, cell)[a]));
            }
            cr_assert_lt(sb_distance(found, position), 1e-9);
        }
        discard_mesh(&grid);
    }
}

Test(locate, rounding_is_forgiven_at_the_surface_and_distance_is_not) {
    uint64_t seed = 5;
    for (sb_cell_type type = 0; type < SB_CELL_TYPES; type++) {
        meshed grid = distorted_grid(type, &seed);
        sb_index cell;
        double weights[SB_MAX_CORNERS];
        cr_expect(sb_locate(&grid.mesh, (double[]){3.0001, 1.3, 0}, &cell, weights));
        cr_expect_not(sb_locate(&grid.mesh, (double[]){3.05, 1.3, 0}, &cell, weights));
        discard_mesh(&grid);
    }
}
