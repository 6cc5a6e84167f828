#include "material/tensors.h"

enum { ROUNDS = 2000 };

static double shear_in_random_frame(sb_criterion criterion, int dim, tensor principal, strength of,
                                    uint64_t *seed) {
    const tensor stress = rotated(random_rotation(dim, seed), principal);
    return shear_of(criterion, invariants_of(dim, deviator_of(stress)), of);
}

static tensor random_principal_deviator(uint64_t *seed) {
    const double a = random_between(seed, -1, 1), b = random_between(seed, -1, 1);
    return (tensor){{a, b, -a - b}};
}

static double mises_of(tensor s) {
    return sqrt(1.5 * (square(s.at[0]) + square(s.at[1]) + square(s.at[2])));
}

Test(criterion, principal_values_keep_their_digits_at_repeated_roots) {
    const double gaps[] = {0, 1e-14, 1e-11, 1e-8, 1e-5, 0.01, 1};
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        const int dim = 2 + random_below(&seed, 2), apart = random_below(&seed, 3);
        const double gap = gaps[round % 7], sign = round % 2 ? 1 : -1;
        tensor s = {{0}};
        s.at[apart] = 2 * sign;
        s.at[(apart + 1) % 3] = -sign + gap;
        s.at[(apart + 2) % 3] = -sign - gap;
        const invariants found = invariants_of(dim, rotated(random_rotation(dim, &seed), s));
        assert_within(found.radius, (3 + gap) / 2, 1e-13);
        assert_within(found.centre, sign * (1 - gap) / 2, 1e-13);
        assert_within(found.j2, 3 + gap * gap, 1e-13);
        assert_within(found.j3, s.at[0] * s.at[1] * s.at[2], 1e-13);
    }
}

Test(criterion, mohr_coulomb_equals_the_lode_angle_formula) {
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        const tensor s = random_principal_deviator(&seed);
        const double degrees = random_between(&seed, 0, 60), phi = degrees * DEGREE;
        const double q = mises_of(s);
        const double r = cbrt(4.5 * (pow(s.at[0], 3) + pow(s.at[1], 3) + pow(s.at[2], 3)));
        const double lode = acos(pow(r / q, 3)) / 3;
        const double shape =
            sin(lode + M_PI / 3) / (sqrt(3) * cos(phi)) + cos(lode + M_PI / 3) * tan(phi) / 3;
        assert_relative(shear_in_random_frame(SB_MOHR_COULOMB, 2 + round % 2, s,
                                              strength_of(0, degrees), &seed),
                        shape * q, 1e-10);
    }
}

Test(criterion, drucker_prager_is_the_mises_stress_over_root_three) {
    uint64_t seed = 3;
    for (int round = 0; round < ROUNDS; round++) {
        const tensor s = random_principal_deviator(&seed);
        assert_relative(
            shear_in_random_frame(SB_DRUCKER_PRAGER, 2 + round % 2, s, strength_of(0, 30), &seed),
            mises_of(s) / sqrt(3), 1e-13);
    }
}

Test(criterion, matsuoka_nakai_fails_at_its_ratio_of_invariants) {
    uint64_t seed = 4;
    for (int round = 0; round < ROUNDS; round++) {
        const tensor s = random_principal_deviator(&seed);
        const strength sand = strength_of(0, random_between(&seed, 5, 55));
        const double pressure =
            shear_in_random_frame(SB_MATSUOKA_NAKAI, 2 + round % 2, s, sand, &seed) / sand.tangent;
        const double a = pressure - s.at[0], b = pressure - s.at[1], c = pressure - s.at[2];
        assert_that(a > 0 && b > 0 && c > 0);
        assert_relative((a + b + c) * (a * b + b * c + c * a) / (a * b * c),
                        9 + 8 * square(sand.tangent), 1e-11);
    }
}

Test(criterion, matsuoka_nakai_meets_mohr_coulomb_in_both_triaxial_states) {
    uint64_t seed = 5;
    for (int degrees = 0; degrees <= 60; degrees += 5)
        for (int sign = -1; sign <= 1; sign += 2)
            for (int dim = 2; dim <= 3; dim++) {
                const tensor s = {{2 * sign, -sign, -sign}};
                const double phi = degrees * DEGREE;
                const double expected = (3 + sign * sin(phi)) / (2 * cos(phi));
                const strength of = strength_of(0, degrees);
                assert_relative(shear_in_random_frame(SB_MOHR_COULOMB, dim, s, of, &seed), expected,
                                1e-12);
                assert_relative(shear_in_random_frame(SB_MATSUOKA_NAKAI, dim, s, of, &seed),
                                expected, 1e-12);
            }
}

Test(criterion, the_quick_test_never_clears_a_stress_that_fails) {
#define CONSTANT(constant, name, function) constant,
    const sb_criterion criteria[] = {SB_CRITERIA(CONSTANT)};
    uint64_t seed = 6;
    for (int round = 0; round < ROUNDS; round++)
        for (size_t c = 0; c < sizeof criteria / sizeof criteria[0]; c++) {
            const int dim = 2 + round % 2;
            const tensor s = deviator_of(random_tensor(dim, &seed, 1));
            const strength of = strength_of(0, random_between(&seed, 0, 80));
            const double shear = shear_of(criteria[c], invariants_of(dim, s), of);
            assert_that(may_reach(dim, s, of, shear * (1 - 1e-12)));
        }
}
