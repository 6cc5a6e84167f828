/* The scalar kernel takes every cell through the whole law; the others take short cuts. A dynamic
 * stage has no controller that could turn a rounding error into another path. */
#include "element/kernel.h"
#include "solver/block.h"

static const double ROUNDING = 1e-9;

static void assert_same_values(const double *actual, const double *expected, sb_index count) {
    double largest = 0;
    for (sb_index k = 0; k < count; k++)
        largest = fmax(largest, fabs(expected[k]));
    for (sb_index k = 0; k < count; k++)
        assert_within(actual[k], expected[k], ROUNDING * largest);
}

static void assert_same_solution(model *run, model *scalar) {
    for (sb_node_field field = SB_DISPLACEMENT; field <= SB_DAMAGE; field++)
        assert_same_values(node_values(run, field, 0), node_values(scalar, field, 0),
                           run->mesh.node_count);
    for (sb_cell_field field = SB_STRESS; field <= SB_SLIP_STRAIN; field++)
        assert_same_values(cell_values(run, field, 0), cell_values(scalar, field, 0),
                           run->mesh.cell_count);
    const sb_energies *energy = &run->now->energy, *expected = &scalar->now->energy;
    assert_relative(energy->strain, expected->strain, ROUNDING);
    assert_relative(energy->fracture, expected->fracture, ROUNDING);
    assert_relative(energy->friction_work, expected->friction_work, ROUNDING);
    assert_relative(energy->external_work, expected->external_work, ROUNDING);
}

/* `solid_law` stands in for `law` in 3D. */
static void compare_laws(const char *law, const char *solid_law, const char *more) {
    const char *const kernels[] = {"baseline", "avx2", "avx512"};
    for (sb_cell_type cell = 0; cell < SB_CELL_TYPES; cell++) {
        const block_case block = {cell, cell == SB_TET ? 0.5 : 0.25,
                                  sb_cell_dimension(cell) == 2 ? law : solid_law, SHAKE, more};
        model *scalar = start_model_with(new_block(block), (sb_solver_options){1, "scalar"});
        finish_model(scalar);
        assert_that(scalar->now->energy.friction_work > 100);
        assert_that(scalar->now->max_damage > 0.3 ||
                    scalar->spec->materials[0].softening == SB_NO_SOFTENING);
        for (size_t k = 0; k < sizeof kernels / sizeof kernels[0]; k++) {
            if (!sb_find_kernel(kernels[k]))
                continue;
            model *run = start_model_with(new_block(block), (sb_solver_options){1, kernels[k]});
            cr_assert_str_eq(sb_simulation_sizing(run->simulation)->kernel, kernels[k]);
            assert_same_solution(finish_model(run), scalar);
            free_model(run);
        }
        free_model(scalar);
    }
}

static void compare_kernels(const char *law) {
    compare_laws(law, law, NULL);
}

Test(kernels, agree_on_mohr_coulomb) {
    compare_kernels(SOFTENING);
}

Test(kernels, agree_on_drucker_prager_with_linear_softening) {
    compare_kernels(SOFTENING "criterion = 'drucker-prager'; softening = 'linear';");
}

Test(kernels, agree_on_matsuoka_nakai) {
    compare_kernels(SOFTENING "criterion = 'matsuoka-nakai';");
}

Test(kernels, agree_on_a_given_plane) {
    compare_laws(SOFTENING "split = 'contact'; plane_normal = [0.1, 1];",
                 SOFTENING "split = 'contact'; plane_normal = [0.1, 1, 0.2];", NULL);
}

Test(kernels, agree_on_a_found_plane) {
    compare_kernels(SOFTENING "split = 'contact';");
}

Test(kernels, agree_on_perfect_plasticity) {
    compare_kernels("softening = 'none';");
}

Test(kernels, agree_on_the_published_convention) {
    compare_laws(SOFTENING, SOFTENING, "convention = 'published';");
}
