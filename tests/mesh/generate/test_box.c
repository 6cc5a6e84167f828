#include "mesh/meshed.h"
#include "support/random.h"

static const char *const BOXES[] = {[2] = "([1, -1], [3, 2])", [3] = "([1, -1, 0], [3, 2, 1])"};

Test(box, cells_a_side_are_the_length_over_the_size_rounded) {
    meshed box =
        build_mesh("mesh = { box = ([0, 0], [0.08, 0.17]); cell = 'quad'; size = '1 mm'; };");
    cr_expect_eq(sides_in(&box, "ymax").count, 80);
    cr_expect_eq(sides_in(&box, "xmin").count, 170);
    discard_mesh(&box);
    box = build_mesh("mesh = { box = ([0, 0], [2.6, 0.1]); cell = 'quad'; size = 1; };");
    cr_expect_eq(box.mesh.cell_count, 3);
    discard_mesh(&box);
}

Test(box, every_cell_type_fills_it_and_conforms) {
    for (sb_cell_type type = 0; type < SB_CELL_TYPES; type++) {
        const int dimension = sb_cell_dimension(type);
        meshed box = build_mesh("mesh = { box = %s; cell = '%s'; size = 0.3;"
                                " refine = ({ region = 'spot'; size = 0.1; }); };"
                                "regions = { spot = { circle = [2, 0]; radius = 0.2; }; };",
                                BOXES[dimension], CELL_NAMES[type]);
        expect_sound(&box, 6, dimension == 2 ? 10 : 22);
        discard_mesh(&box);
    }
}

Test(box, simplices_favour_no_diagonal) {
    for (sb_cell_type type = SB_TRI; type <= SB_TET; type += SB_TET) {
        meshed box = build_mesh("mesh = { box = %s; cell = '%s'; size = 0.5; };",
                                BOXES[sb_cell_dimension(type)], CELL_NAMES[type]);
        sb_xyz lean = {{0}};
        for (sb_index cell = 0; cell < box.mesh.cell_count; cell++) {
            sb_corners x;
            sb_gather_corners(&box.mesh, cell, &x);
            for (int pair = 0; pair < x.count * x.count; pair++) {
                const sb_xyz edge = sb_minus(x.at[pair / x.count], x.at[pair % x.count]);
                for (int i = 0; i < 3; i++)
                    lean.at[i] += edge.at[i] * edge.at[(i + 1) % 3];
            }
        }
        cr_expect_lt(sb_length(lean), 1e-9);
        discard_mesh(&box);
    }
}

/* Of a 2D box's grid lines; the nodes of its first row come first. */
static double x_of(const meshed *box, sb_index line) {
    return sb_node_xyz(&box->mesh, line).at[0];
}

Test(box, a_symmetric_strip_has_a_symmetric_grid_that_is_even_across_it) {
    meshed box = build_mesh("mesh = { box = ([-1, 0], [1, 1]); cell = 'quad'; size = 0.1;"
                            " refine = ({ region = 'strip'; size = 0.01; }); };"
                            "regions = { strip = { line = ([0, 0], [0, 1]); radius = 0.05; }; };");
    const sb_index across = sides_in(&box, "ymin").count;
    for (sb_index i = 0; i <= across; i++)
        cr_expect_float_eq(x_of(&box, i), -x_of(&box, across - i), 1e-12);
    for (sb_index i = -5; i <= 5; i++)
        cr_expect_float_eq(x_of(&box, across / 2 + i), 0.01 * i, 1e-12);
    cr_expect_eq(sides_in(&box, "xmin").count, 100);
    expect_close(measure_of_cells(&box, "strip"), 0.1);
    discard_mesh(&box);
}

Test(box, grading_is_smooth_and_reaches_both_sizes) {
    uint64_t seed = 7;
    for (int trial = 0; trial < 30; trial++) {
        const double fine = random_between(&seed, 0.005, 0.05), from = random_between(&seed, 1, 3);
        const double to = from + random_between(&seed, 0.5, 2);
        meshed box = build_mesh("mesh = { box = ([0, 0], [10, 0.01]); cell = 'quad'; size = 0.2;"
                                " refine = ({ region = 'zone'; size = %.17g; }); };"
                                "regions = { zone = { box = ([%.17g, 0], [%.17g, 1]); }; };",
                                fine, from, to);
        const sb_index across = sides_in(&box, "ymin").count;
        for (sb_index i = 1; i < across; i++) {
            const double ratio =
                (x_of(&box, i + 1) - x_of(&box, i)) / (x_of(&box, i) - x_of(&box, i - 1));
            cr_assert_lt(fmax(ratio, 1 / ratio), 1.15);
        }
        cr_expect_float_eq(10 - x_of(&box, across - 1), 0.2, 0.005);
        cr_expect_eq(cells_in(&box, "zone").count / sides_in(&box, "xmin").count,
                     lround((to - from) / fine));
        expect_close(measure_of_cells(&box, "zone"), 0.01 * (to - from));
        discard_mesh(&box);
    }
}

Test(box, zones_that_nearly_meet_leave_no_sliver) {
    meshed box =
        build_mesh("mesh = { box = ([0, 0], [1, 0.01]); cell = 'quad'; size = 0.1; refine ="
                   " ({ region = 'a'; size = 0.01; }, { region = 'b'; size = 0.01; }); };"
                   "regions = { a = { box = ([0.0001, 0], [0.5, 1]); };"
                   " b = { box = ([0.5001, 0], [0.9999, 1]); }; };");
    cr_expect_eq(box.mesh.cell_count, 100);
    discard_mesh(&box);
}

Test(box, the_outside_of_a_slab_is_refined_on_both_sides_of_it) {
    meshed box = build_mesh("mesh = { box = ([0, 0], [10, 0.1]); cell = 'quad'; size = 1;"
                            " refine = ({ region = 'ends'; size = 0.1; }); };"
                            "regions = { ends = { box = ([1, 0], [8, 1]); outside = true; }; };");
    cr_expect_eq(cells_in(&box, "ends").count, 30);
    cr_expect_lt(box.mesh.cell_count, 70);
    discard_mesh(&box);
}

Test(box, impossible_requests_are_refused) {
    expect_no_mesh("past the limit", "mesh = { box = %s; cell = 'hex'; size = 1e-5; };", BOXES[3]);
    expect_no_mesh("past the limit",
                   "mesh = { box = %s; cell = 'hex'; size = 0.1; subdivide = 6; };", BOXES[3]);
    const char *const zones[][2] = {{"lies outside the mesh", "region = 'far'; size = 0.1;"},
                                    {"too small", "region = 'xmin'; size = 1e-12;"}};
    for (int i = 0; i < 2; i++)
        expect_no_mesh(zones[i][0],
                       "mesh = { box = %s; cell = 'quad'; size = 1; refine = ({ %s }); };"
                       "regions = { far = { point = [2000, 0]; }; };",
                       BOXES[2], zones[i][1]);
}
