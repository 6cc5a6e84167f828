#include "support/model.h"
#include "support/random.h"

#include <string.h>

#define PLASTIC "softening = 'none';"
#define REDUCE "stages = ({ type = 'strength-reduction'; });"

static const double DEGREE = 3.14159265358979323846 / 180;

/* A unit box between 100 kPa across and `major` along y. */
static model *finish_specimen(sb_cell_type cell, double major, double cohesion, double angle,
                              const char *law) {
    return finish_model(new_model(
        "%s materials = ({ " MODULI " cohesion = %.17g; friction_angle = %.17g; %s });"
        "initial = { stress = ({ xx = -1e5; yy = %.17g; zz = %.17g; }); balanced = true; };"
        "boundary = ({ on = 'ymin'; uy = 0; }, { on = 'xmin'; ux = 0; } %s);" REDUCE,
        unit_box(cell, 0.5), cohesion, angle, law, -major, -(major + 1e5) / 2,
        sb_cell_dimension(cell) == 3 ? ", { on = 'zmin'; uz = 0; }" : ""));
}

/* The factor at which the reduced envelope touches Mohr's circle. */
static double coulombs_factor(double major, double cohesion, double angle) {
    const double tangent = tan(angle * DEGREE), radius = (major - 1e5) / 2;
    const double strength = cohesion + (major + 1e5) / 2 * tangent;
    return sqrt(pow(strength / radius, 2) - tangent * tangent);
}

Test(reduction, brackets_coulombs_factor_for_any_strength_and_cell) {
    uint64_t seed = 8;
    for (int k = 0; k < 8; k++) {
        const double major = random_between(&seed, 2e5, 6e5);
        const double cohesion = random_between(&seed, 0, 5e4), angle = random_between(&seed, 5, 40);
        model *run = finish_specimen((sb_cell_type)(k % 4), major, cohesion, angle, PLASTIC);
        const sb_reading *end = run->now;
        assert_relative(end->factor_of_safety, coulombs_factor(major, cohesion, angle), 0.006);
        assert_that(end->stable_factor < end->factor_of_safety);
        assert_that(end->factor_of_safety < end->unstable_factor);
        assert_relative(end->unstable_factor, end->stable_factor, 0.005);
        assert_that(end->outcome == SB_COMPLETED && run->warnings.count == 0);
        free_model(run);
    }
}

Test(reduction, a_brittle_body_under_uniform_stress_fails_at_its_peak_strength) {
    model *run = finish_specimen(SB_QUAD, 3e5, 4e4, 30, "fracture_energy = 2e3; length_scale = 1;");
    assert_relative(run->now->factor_of_safety, coulombs_factor(3e5, 4e4, 30), 0.01);
    assert_that(run->now->max_damage > 0.1);
    free_model(run);
}

/* An endless layer with gravity along it, whose lowest cells carry 19 kPa. It lies on rock that
 * stores a million times as much energy. */
Test(reduction, a_slide_is_noticed_on_ground_that_stores_far_more_energy) {
    model *run = finish_model(
        new_model("mesh = { box = ([0, -1], [0.1, 1]); size = 0.1; }; gravity = [10, 0];"
                  "regions = { rock = { box = ([0, -1], [0.1, 0]); }; };"
                  "materials = ({ " MODULI " cohesion = 25e3; friction_angle = 0;" PLASTIC " },"
                  "  { region = 'rock'; elastic = true; " MODULI " });"
                  "initial = { stress = ({ region = 'rock'; zz = -2e7; }); };"
                  "boundary = ({ on = 'all'; uy = 0; }, { on = 'ymin'; ux = 0; });" REDUCE));
    assert_relative(run->now->factor_of_safety, 25.0 / 19, 0.006);
    free_model(run);
}

/* The same layer under a slab, which brings the shear in its lowest cells to 23 kPa. */
Test(reduction, the_factor_does_not_depend_on_how_stiff_a_part_on_top_is) {
    for (int power = 7; power <= 11; power += 2) {
        model *run = finish_model(new_model(
            "mesh = { box = ([0, 0], [0.1, 1.2]); size = 0.1; }; gravity = [10, 0];"
            "regions = { slab = { box = ([0, 1], [0.1, 1.2]); }; };"
            "materials = ({ " MODULI " cohesion = 30e3; friction_angle = 0;" PLASTIC " },"
            "  { region = 'slab'; elastic = true; shear_modulus = 1e%d; poisson_ratio = 0.2;"
            "    density = 2000; });"
            "boundary = ({ on = 'all'; uy = 0; }, { on = 'ymin'; ux = 0; });" REDUCE,
            power));
        assert_relative(run->now->factor_of_safety, 30.0 / 23, 0.006);
        free_model(run);
    }
}

Test(reduction, a_body_that_always_stands_or_always_falls_has_no_factor) {
    model *strong = finish_specimen(SB_QUAD, 2e5, 1e9, 0, PLASTIC);
    assert_that(strong->now->outcome == SB_COMPLETED && strong->now->factor_of_safety == 0);
    cr_assert_not_null(strstr(strong->warnings.text[0], "stands even at"));
    free_model(strong);

    model *weak = finish_specimen(SB_QUAD, 2e5, 1, 0, PLASTIC);
    assert_that(weak->now->outcome == SB_COLLAPSED && weak->now->factor_of_safety == 0);
    cr_assert_not_null(strstr(weak->warnings.text[0], "falls even at"));
    free_model(weak);
}
