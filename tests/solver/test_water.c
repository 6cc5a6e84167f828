#include "support/model.h"

#define ROLLERS "{ on = 'ymin'; uy = 0; }, { on = 'xmin'; ux = 0; }, { on = 'xmax'; ux = 0; }"

/* Checks the effective vertical stress in a column of 20 kN/m3, 1 m tall. */
static void check_column(model *run, int up, double level) {
    const double *stress = cell_values(run, SB_STRESS, up);
    const double *pressure = cell_values(run, SB_PORE_PRESSURE, 0);
    for (sb_index cell = 0; cell < run->mesh.cell_count; cell++) {
        const double height = cell_coordinate(run, cell, up);
        const double total = 2e4 * (1 - height) + 1e4 * fmax(0, level - 1);
        assert_within(pressure[cell], 1e4 * fmax(0, level - height), 1e-6);
        assert_within(stress[cell], pressure[cell] - total, 10);
    }
}

Test(water, a_table_below_or_above_the_ground_gives_terzaghis_stress) {
    const double levels[] = {-1, 0.5, 1, 4};
    for (int k = 0; k < 4; k++) {
        model *run = finish_model(new_model(
            UNIT_SQUARE ELASTIC_SOIL "gravity = [0, -10]; boundary = (" ROLLERS ");"
                                     "water = { table = ([0, %g], [1, %g]); unit_weight = 1e4; };"
                                     "stages = ({ type = 'equilibrium'; });",
            levels[k], levels[k]));
        check_column(run, 1, levels[k]);
        free_model(run);
    }
}

Test(water, a_table_in_3d_is_level_along_z_where_gravity_is) {
    model *run = finish_model(
        new_model("%s" ELASTIC_SOIL "gravity = [0, 0, -10];"
                  "boundary = ({ on = 'all'; ux = 0; uy = 0; }, { on = 'zmin'; uz = 0; });"
                  "water = { table = ([0, 3], [1, 3]); unit_weight = 1e4; };"
                  "stages = ({ type = 'equilibrium'; });",
                  unit_box(SB_HEX, 0.25)));
    check_column(run, 2, 3);
    free_model(run);
}

Test(water, a_stage_moves_the_table_and_the_next_keeps_it) {
    model *run =
        finish_model(new_model(UNIT_SQUARE ELASTIC_SOIL
                               "gravity = [0, -10]; boundary = (" ROLLERS ");"
                               "water = { table = ([0, 3], [1, 3]); unit_weight = 1e4; };"
                               "stages = ({ type = 'quasi-static';"
                               "  water = { table = ([0, 0.5], [1, 0.5]); unit_weight = 1e4; }; },"
                               "  { type = 'equilibrium'; });"));
    check_column(run, 1, 0.5);
    free_model(run);
}

Test(water, a_stages_load_adds_to_the_standing_water_and_leaves_earlier_stages_alone) {
    model *run = start_model(new_model(
        UNIT_SQUARE ELASTIC_SOIL "gravity = [0, -10]; boundary = (" ROLLERS ");"
                                 "water = { table = ([0, 3], [1, 3]); unit_weight = 1e4; };"
                                 "stages = ({ type = 'equilibrium'; }, { type = 'equilibrium';"
                                 "  boundary = ({ on = 'ymax'; pressure = 5e3; }); });"));
    check_column(finish_stage(run), 1, 3);
    assert_relative(boundary_named(finish_model(run), "ymin")->force[1], 2e4 + 2e4 + 5e3, 1e-3);
    free_model(run);
}

Test(water, a_table_is_linear_between_its_points_and_level_beyond_them) {
    model *run = start_model(new_model(
        UNIT_SQUARE ELASTIC_SOIL "gravity = [0, -10]; boundary = (" ROLLERS ");"
                                 "water = { table = ([0.25, 2], [0.75, 3]); unit_weight = 1e4; };"
                                 "stages = ({ type = 'equilibrium'; });"));
    const double *pressure = cell_values(run, SB_PORE_PRESSURE, 0);
    for (sb_index cell = 0; cell < run->mesh.cell_count; cell++) {
        const double level = fmin(3, fmax(2, 1.5 + 2 * cell_coordinate(run, cell, 0)));
        assert_within(pressure[cell], 1e4 * (level - cell_coordinate(run, cell, 1)), 1e-6);
    }
    free_model(run);
}

Test(water, an_initial_stress_is_total_and_stays_at_rest_in_every_type_of_cell) {
    for (int cell = 0; cell < 4; cell++) {
        model *run = new_model("%s" ELASTIC_SOIL "water = { pressure = 4e4; };"
                               "initial = { stress = ({ xx = -1e5; yy = -1e5; zz = -1e5; }); };"
                               "boundary = ({ on = 'all'; pressure = 1e5; });"
                               "stages = ({ type = 'equilibrium'; });",
                               unit_box((sb_cell_type)cell, 1.0 / 3));
        distort_model(run, 0.05);
        finish_model(run);
        for (int k = SB_XX; k <= SB_ZZ; k++)
            assert_uniform_stress(run, k, -6e4, 1);
        free_model(run);
    }
}

/* With phi = 30 degrees and no cohesion, 200 - u = 3 (100 - u) at failure: u = 50 kPa. */
Test(water, a_rising_pressure_brings_collapse_where_coulombs_law_says) {
    model *run = finish_model(new_model(
        UNIT_SQUARE "materials = ({ " MODULI " cohesion = 0; friction_angle = 30;"
                    "  softening = 'none'; });"
                    "initial = { stress = ({ xx = -1e5; yy = -2e5; zz = -1.5e5; });"
                    "  balanced = true; };"
                    "boundary = ({ on = 'ymin'; uy = 0; }, { on = 'xmin'; ux = 0; });"
                    "stages = ({ type = 'quasi-static'; water = { pressure = 8e4; }; });"));
    assert_that(run->now->outcome == SB_COLLAPSED);
    assert_relative(8e4 * run->now->progress, 5e4, 0.02);
    free_model(run);
}
