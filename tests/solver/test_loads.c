/* Loads, supports and stages on elastic bodies. */
#include "support/model.h"

#define ROLLERS "{ on = 'xmin'; ux = 0; }, { on = 'ymin'; uy = 0; }"
#define OEDOMETER "boundary = (" ROLLERS ", { on = 'xmax'; ux = 0; });"

static const double CONSTRAINED_MODULUS = 3e7, PLANE_MODULUS = 8e7 / 3, UNIT_WEIGHT = 2e4;

static void assert_at_rest_under_gravity(model *run, double surcharge) {
    const double *vertical = cell_values(run, SB_STRESS, SB_YY);
    const double *lateral = cell_values(run, SB_STRESS, SB_XX);
    for (sb_index cell = 0; cell < run->mesh.cell_count; cell++) {
        const double expected = -surcharge - UNIT_WEIGHT * (1 - cell_coordinate(run, cell, 1));
        assert_within(vertical[cell], expected, 1e-4 * UNIT_WEIGHT);
        assert_within(lateral[cell], expected / 3, 1e-4 * UNIT_WEIGHT); /* K0 = nu / (1 - nu) */
    }
    assert_relative(boundary_named(run, "ymin")->force[1], UNIT_WEIGHT + surcharge, 1e-4);
}

Test(loads, gravity_gives_k0_and_a_reset_keeps_the_stress_but_not_the_settlement) {
    for (int reset = 0; reset <= 1; reset++) {
        model *run = start_model(new_model(
            UNIT_SQUARE ELASTIC_SOIL OEDOMETER
            "gravity = [0, -10]; output = { probes = ({ name = 'top'; at = [0.4, 1]; }); };"
            "stages = ({ type = 'equilibrium'; tolerance = 1e-5; reset_displacement = %s; },"
            "  { type = 'quasi-static'; tolerance = 1e-5;"
            "    boundary = ({ on = 'ymax'; pressure = 6e3; }); });",
            reset ? "true" : "false"));
        const double own = UNIT_WEIGHT / (2 * CONSTRAINED_MODULUS), kept = reset ? 0 : own;
        assert_at_rest_under_gravity(finish_stage(run), 0);
        assert_within(run->now->probes[0].displacement[1], -kept, 1e-4 * own);
        assert_at_rest_under_gravity(finish_stage(run), 6e3);
        assert_within(run->now->probes[0].displacement[1], -kept - 6e3 / CONSTRAINED_MODULUS,
                      1e-4 * own);
        free_model(run);
    }
}

Test(loads, an_initial_stress_relaxes_unless_it_is_balanced) {
    for (int balanced = 0; balanced <= 1; balanced++) {
        model *run = finish_model(
            new_model(UNIT_SQUARE ELASTIC_SOIL
                      "boundary = (" ROLLERS "); stages = ({ type = 'quasi-static'; });"
                      "initial = { stress = ({ xx = -1e5; yy = -2e5; }); balanced = %s; };",
                      balanced ? "true" : "false"));
        assert_uniform_stress(run, SB_XX, -1e5 * balanced, balanced ? 1e-6 : 400);
        assert_uniform_stress(run, SB_YY, -2e5 * balanced, balanced ? 1e-6 : 400);
        free_model(run);
    }
}

Test(loads, pressure_traction_and_force_are_the_same_load) {
    const char *const loads[][2] = {{"pressure = 5e3;", "pressure = 5e3;"},
                                    {"traction = [0, -5e3];", "traction = [0, -5e3, 0];"},
                                    {"force = [0, -5e3];", "force = [0, -5e3, 0];"}};
    for (int k = 0; k < 3 * SB_CELL_TYPES; k++) {
        const bool solid = sb_cell_dimension(k / 3) == 3;
        model *run = new_model("%s" ELASTIC_SOIL "boundary = (" ROLLERS ", { on = 'ymax'; %s });"
                               "stages = ({ type = 'equilibrium'; tolerance = 1e-6; });",
                               unit_box(k / 3, 1.0 / 3), loads[k % 3][solid]);
        distort_model(run, 0.05);
        assert_uniform_stress(finish_model(run), SB_YY, -5e3, 0.1);
        assert_relative(boundary_named(run, "ymax")->force[1], -5e3, 1e-9);
        assert_relative(boundary_named(run, "ymin")->force[1], 5e3, 1e-5);
        assert_relative(boundary_named(run, "ymax")->displacement[1],
                        -5e3 / (solid ? 2.5e7 : PLANE_MODULUS), 1e-5);
        free_model(run);
    }
}

Test(loads, a_curve_is_followed_through_unloading_and_reloading) {
    model *run = start_model(
        new_model(UNIT_SQUARE ELASTIC_SOIL OEDOMETER
                  "stages = ({ type = 'quasi-static'; boundary = ({ on = 'ymax'; pressure = 3e4;"
                  "  curve = ([0, 0], [0.25, 1], [0.5, 0], [1, 2]); }); });"));
    while (advance_model(run)) {
        const double t = run->now->progress, factor = t < 0.25 ? 4 * t : fabs(4 * t - 2);
        if (!run->now->on_path)
            continue;
        assert_within(boundary_named(run, "ymax")->force[1], -3e4 * factor, 1e-6);
        assert_within(boundary_named(run, "ymax")->displacement[1], -1e-3 * factor, 4e-6);
    }
    assert_relative(run->now->energy.external_work, 6e4 * 2e-3 / 2, 0.005);
    assert_relative(run->now->energy.strain, 6e4 * 2e-3 / 2, 0.005);
    free_model(run);
}

Test(loads, a_boundary_holds_until_one_of_its_name_replaces_it) {
    model *run = start_model(new_model(
        UNIT_SQUARE ELASTIC_SOIL OEDOMETER
        "stages = ("
        "  { type = 'quasi-static'; boundary = ({ name = 'lid'; on = 'ymax'; uy = -1e-3; }); },"
        "  { type = 'quasi-static'; },"
        "  { type = 'quasi-static'; boundary = ({ name = 'lid'; on = 'ymax'; uy = -2e-3; }); },"
        "  { type = 'quasi-static'; boundary = ({ name = 'lid'; on = 'ymax'; pressure = 6e4; }); }"
        ");"));
    const double settlements[] = {1e-3, 1e-3, 3e-3, 2e-3};
    for (int stage = 0; stage < 4; stage++) {
        const sb_boundary_reading *lid = boundary_named(finish_stage(run), "lid");
        assert_that(run->now->stage == stage && lid->driven == (stage != 1));
        assert_relative(lid->displacement[1], -settlements[stage], 0.004);
        assert_relative(lid->force[1], -CONSTRAINED_MODULUS * settlements[stage], 0.004);
    }
    free_model(run);
}

/* With no Poisson effect the block is a beam, whose stress is linear across it. */
Test(loads, a_rigid_footing_turns_until_it_has_no_moment_about_its_pivot) {
    const char *const drives[] = {"uy = -1e-3;", "force = [0, -1e4];"};
    const double offset = 0.1, young = 2e7, size = 1.0 / 16;
    for (int k = 0; k < 2; k++) {
        model *run = finish_model(new_model(
            "%s materials = ({ elastic = true; young_modulus = %g; poisson_ratio = 0; });"
            "boundary = ({ on = 'ymin'; ux = 0; uy = 0; },"
            "  { on = 'ymax'; rigid = true; about = [%g, 1.2]; %s });"
            "stages = ({ type = 'equilibrium'; tolerance = 1e-6; });"
            "output = { probes = ({ name = 'a'; at = [0, 1]; }, { name = 'b'; at = [1, 1]; }); };",
            unit_box(SB_QUAD, size), young, 0.5 + offset, drives[k]));
        const sb_boundary_reading *footing = boundary_named(run, "ymax");
        const double force = footing->force[1], *stress = cell_values(run, SB_STRESS, SB_YY);
        double moment = 0;
        for (sb_index cell = 0; cell < run->mesh.cell_count; cell++)
            moment += stress[cell] * (cell_coordinate(run, cell, 0) - 0.5) * size * size;
        assert_relative(moment, force * offset, 0.001);
        assert_within(footing->force[0], 0, -1e-5 * force);
        assert_relative(boundary_named(run, "ymin")->force[1], -force, 1e-5);
        assert_relative(footing->displacement[1], force * (1 + 12 * offset * offset) / young,
                        0.001);
        assert_relative(run->now->probes[1].displacement[1] - run->now->probes[0].displacement[1],
                        12 * force * offset / young, 0.005);
        free_model(run);
    }
}

Test(loads, a_pin_carries_no_force_and_stays_where_it_is) {
    model *run = start_model(new_model(
        UNIT_SQUARE ELASTIC_SOIL
        "regions = { pin = { point = [0.25, 1]; }; };"
        "boundary = ({ on = 'ymin'; uy = 0; }, { on = 'pin'; ux = 0; });"
        "stages = ({ type = 'quasi-static'; boundary = ({ on = 'ymax'; uy = -3e-3; }); });"));
    while (advance_model(run)) {
        assert_within(boundary_named(run, "pin")->force[0], 0, 1e-6);
        assert_within(boundary_named(run, "pin")->displacement[0], 0, 1e-12);
    }
    const double *ux = node_values(run, SB_DISPLACEMENT, 0);
    for (sb_index node = 0; node < run->mesh.node_count; node++)
        assert_within(ux[node], 1e-3 * (node_coordinate(run, node, 0) - 0.25), 4e-6);
    free_model(run);
}

Test(loads, a_stage_that_leaves_no_stress_comes_to_an_end) {
    const char *const stages[] = {
        "{ type = 'equilibrium'; boundary = ({ on = 'ymax'; pressure = 1e4; }); },"
        "{ type = 'equilibrium'; boundary = ({ on = 'ymax'; pressure = 0; }); }",
        "{ type = 'equilibrium'; boundary = ({ on = 'ymin'; ux = 1e-3; uy = 0; }); }",
        "{ type = 'quasi-static'; boundary = ({ on = 'ymin'; ux = 1e-3; uy = 0; }); }"};
    for (int k = 0; k < 3; k++) {
        model *run =
            finish_model(new_model(UNIT_SQUARE ELASTIC_SOIL
                                   "boundary = ({ on = 'ymin'; ux = 0; uy = 0; }); stages = (%s);",
                                   stages[k]));
        assert_uniform_stress(run, SB_YY, 0, 10);
        assert_uniform_stress(run, SB_XY, 0, 10);
        free_model(run);
    }
}

Test(loads, soil_carries_the_weight_of_a_steel_block) {
    model *run = finish_model(
        new_model("mesh = { box = ([0, 0], [6, 4]); size = 0.5; }; gravity = [0, -10];"
                  "regions = { block = { box = ([2, 3], [4, 4]); }; };"
                  "materials = ({ elastic = true; " MODULI " }, { region = 'block'; elastic = true;"
                  "  young_modulus = 2e11; poisson_ratio = 0.3; density = 8000; });"
                  "boundary = ({ name = 'base'; on = 'ymin'; ux = 0; uy = 0; });"
                  "stages = ({ type = 'equilibrium'; });"));
    assert_relative(boundary_named(run, "base")->force[1], 10 * (22 * 2000 + 2 * 8000), 1e-3);
    free_model(run);
}
