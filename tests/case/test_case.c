#include "base/text.h"
#include "case/fixture.h"
#include "support/random.h"

#include <math.h>
#include <unistd.h>

static const double DEGREE = M_PI / 180;

Test(case, the_biaxial_case_is_read_in_si) {
    sb_case *spec = NULL;
    sb_error error;
    cr_assert_eq(sb_case_read("configs/biaxial.cfg", 0, NULL, &spec, &error), SB_OK);
    cr_expect_str_eq(spec->title, "Biaxial compression");
    cr_expect(spec->mesh.source == SB_MESH_BOX && spec->mesh.cell == SB_QUAD);
    cr_expect(spec->mesh.size == 0.001 && spec->mesh.points.at[1].at[1] == 0.17);
    cr_expect(spec->regions[0].shape == SB_BALL && spec->regions[1].shape == SB_POINT);
    const sb_material *seed = &spec->materials[1];
    cr_expect_str_eq(seed->region.name, "seed");
    cr_expect(seed->shear_modulus.constant == 12e6 && !seed->young_modulus.given);
    cr_expect(seed->cohesion.constant == 4e4 && seed->length_scale.constant == 0.002);
    cr_expect_float_eq(seed->friction_angle.constant, 0.349065850398866, 1e-15);
    cr_expect_eq(spec->initial.stresses[0].component[SB_ZZ].constant, -2e5);
    cr_expect_str_eq(spec->boundaries[2].name, "xmin");
    const sb_boundary *top = &spec->stages[0].boundaries[0];
    cr_expect(top->displacement[1].constant == -0.006 && !top->displacement[0].given);
    cr_expect_str_eq(top->displacement[1].place.key, "stages.load.boundary.top.uy");
    cr_expect_eq(spec->warnings.count, 0);
    sb_case_free(spec);
}

Test(case, defaults_are_filled_in) {
    sb_case *spec = accepted(SMALL_CASE, AS_IT_IS);
    const sb_material *clay = spec->materials;
    cr_expect_str_eq(clay->region.name, "all");
    cr_expect(clay->residual_cohesion.given && clay->residual_cohesion.constant == 0);
    cr_expect_eq(clay->residual_friction_angle.constant, clay->friction_angle.constant);
    cr_expect(clay->criterion == SB_MOHR_COULOMB && clay->softening == SB_LORENTZ);
    cr_expect(spec->mesh.cell == SB_QUAD && spec->stages[0].tolerance == 1e-3);
    cr_expect(spec->output.frames == 20 && spec->output.history_rows == 1000);
    cr_expect(spec->output.checkpoint_interval == 600 && !spec->water.given);
    sb_case_free(spec);
}

Test(case, defaults_follow_other_keys) {
    sb_case *spec = accepted(
        SMALL_CASE,
        SET("mesh.box=([0,0,3],[1,1,0])", "materials.clay.slip_weakening_distance=0.4",
            "materials.clay.density=2000", "water.pressure=1 bar",
            "stages=({type=Equilibrium}, {type=dynamic; duration=2 ms}, {type=equilibrium})"));
    cr_expect(spec->mesh.cell == SB_HEX && spec->mesh.points.at[1].at[2] == 3);
    cr_expect(spec->materials[0].softening == SB_LINEAR);
    cr_expect(spec->stages[1].viscosity == 0.1 && spec->stages[1].duration == 0.002);
    cr_expect_str_eq(spec->stages[0].name, "equilibrium");
    cr_expect_str_eq(spec->stages[2].name, "equilibrium-2");
    cr_expect(spec->water.given && spec->water.unit_weight == 9810);
    sb_case_free(spec);
}

Test(case, choices_match_their_enums_in_any_letter_case) {
    sb_case *spec = accepted(
        SMALL_CASE, SET("materials.clay.criterion=Matsuoka Nakai", "materials.clay.split=CONTACT",
                        "materials.clay.softening=None", "convention=Published", "mesh.cell=Tri",
                        "stages.load.type=Strength_Reduction"));
    const sb_material *clay = spec->materials;
    cr_expect(clay->criterion == SB_MATSUOKA_NAKAI && clay->split == SB_CONTACT);
    cr_expect(clay->softening == SB_NO_SOFTENING && spec->convention == SB_PUBLISHED);
    cr_expect(spec->mesh.cell == SB_TRI && spec->stages[0].type == SB_STRENGTH_REDUCTION);
    sb_case_free(spec);
}

Test(case, like_follows_a_chain_in_any_order) {
    sb_case *spec =
        accepted(SMALL_CASE, SET("materials.a={like=b; friction_angle=10}",
                                 "materials.b={like=clay; region=xmin; young_modulus=5e7}"));
    const sb_material *a = &spec->materials[1];
    cr_expect(a->young_modulus.constant == 5e7 && !a->shear_modulus.given);
    cr_expect_eq(a->cohesion.constant, 4e4);
    cr_expect_float_eq(a->residual_friction_angle.constant, 10 * DEGREE, 1e-15);
    cr_expect_str_eq(a->region.name, "all");
    sb_case_free(spec);
}

Test(case, shapes_and_normals_are_tidied) {
    sb_case *spec = accepted(SMALL_CASE, SET("mesh.polygon=([0,0],[1,0],[1,0],[1,1],[0,0])",
                                             "mesh.extrude=2", "regions.c={circle=[0,0];radius=1}",
                                             "materials.clay.plane_normal=[3,0,-4]",
                                             "materials.clay.split=contact"));
    cr_expect(spec->mesh.source == SB_MESH_POLYGON && spec->mesh.points.count == 3);
    const double *normal = spec->materials[0].plane_normal.at;
    cr_expect(normal[0] == 0.6 && normal[2] == -0.8);
    sb_case_free(spec);
}

Test(case, unnamed_boundaries_may_share_a_region_in_the_saved_case_too) {
    sb_case *spec = accepted(SMALL_CASE, SET("boundary=({on=xmin; uy=0}, {on=xmin; pressure=1})"));
    char *text = sb_case_text(spec);
    sb_case *again = accepted(text, AS_IT_IS);
    cr_assert_eq(again->boundary_count, 2);
    cr_expect_str_eq(again->boundaries[1].name, "xmin");
    free(text);
    sb_case_free(again);
    sb_case_free(spec);
}

Test(case, a_mesh_file_is_found_beside_the_case) {
    static const char *const set[] = {"mesh={file=\"m/a.msh\"}", "materials.clay.region=its own"};
    sb_case *spec = NULL;
    sb_error error;
    cr_assert_eq(sb_case_parse("in/a.cfg", SMALL_CASE, strlen(SMALL_CASE), 2, set, &spec, &error),
                 SB_OK);
    char folder[1024], path[1100];
    (void)snprintf(path, sizeof path, "%s/in/m/a.msh", getcwd(folder, sizeof folder));
    cr_expect_str_eq(spec->mesh.file, path);
    char *text = sb_case_text(spec);
    expect_in(text, path);
    free(text);
    sb_case_free(spec);
}

Test(case, the_saved_case_reads_back_to_the_same_bits) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 50; trial++) {
        char angle[80], cohesion[80];
        (void)snprintf(angle, sizeof angle, "materials.clay.friction_angle=%.17g%s",
                       random_between(&seed, 0.1, 1.5), trial % 2 ? " rad" : "");
        (void)snprintf(cohesion, sizeof cohesion, "materials.clay.cohesion=%.17g psi",
                       random_between(&seed, 0, 100));
        sb_case *spec = accepted(SMALL_CASE, SET(angle, cohesion, "title=a \"b\" \\ # c"));
        char *text = sb_case_text(spec);
        sb_case *again = accepted(text, AS_IT_IS);
        const sb_material *a = spec->materials, *b = again->materials;
        cr_expect_eq(a->friction_angle.constant, b->friction_angle.constant);
        cr_expect_eq(a->cohesion.constant, b->cohesion.constant);
        cr_expect_str_eq(again->title, "a \"b\" \\ # c");
        expect_in(text, "history_rows = 1000;");
        free(text);
        sb_case_free(again);
        sb_case_free(spec);
    }
}

Test(case, the_key_reference_is_current) {
    sb_pool pool = {0};
    sb_error error;
    char *page = NULL, *text = sb_keys_text(true);
    size_t size = 0;
    cr_assert_eq(sb_read_file("docs/keys.md", 1 << 20, &pool, &page, &size, &error), SB_OK);
    cr_expect_str_eq(page, text, "run: build/shearband keys --markdown > docs/keys.md");
    free(text);
    sb_pool_free(&pool);
}

Test(case, the_plain_reference_gives_unit_and_default) {
    char *text = sb_keys_text(false);
    expect_in(text, "water.unit_weight  (number, above 0; in N/m3; default 9.81 kN/m3)");
    free(text);
}
