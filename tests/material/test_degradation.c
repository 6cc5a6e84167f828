#include "material/degradation.h"
#include "support/expect.h"
#include "support/random.h"

static const double RESISTANCE = 5000;

static double g_of(sb_softening softening, double m, double d) {
    return square(1 - d) / (square(1 - d) + m * d * (softening == SB_LINEAR ? 2 - d : 1 + d));
}

Test(degradation, the_drive_and_its_stiffness_are_the_derivatives_of_g) {
    const double step = 1e-5;
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        const sb_softening softening = round % 2 ? SB_LINEAR : SB_LORENTZ;
        const double d = random_between(&seed, 0.01, 0.99), m = random_between(&seed, 1, 300);
        const double threshold = RESISTANCE / m, history = random_between(&seed, 0, 1e5);
        const double below = g_of(softening, m, d - step), g = g_of(softening, m, d),
                     above = g_of(softening, m, d + step);
        const double pull = (threshold + history) * (below - above) / (2 * step);
        const double bend = (threshold + history) * (below - 2 * g + above) / square(step);
        const bool linear = softening == SB_LINEAR;

        const degradation at = degrade(softening, d, RESISTANCE, threshold, history);
        assert_relative(at.g, g, 1e-13);
        assert_relative(at.drive + RESISTANCE * (linear ? 2 - 2 * d : 1), pull, 1e-5);
        assert_within(at.stiffness, fmax(0, bend - (linear ? 2 * RESISTANCE : 0)),
                      1e-4 * (fabs(bend) + pull));
    }
}

Test(degradation, damage_starts_at_the_threshold_and_ends_with_no_strength) {
    for (sb_softening softening = SB_LORENTZ; softening <= SB_LINEAR; softening++) {
        const degradation onset = degrade(softening, 0, RESISTANCE, 20, 0);
        assert_within(onset.g, 1, 1e-15);
        assert_within(onset.drive, 0, 1e-14 * RESISTANCE);
        assert_that(degrade(softening, 0, RESISTANCE, 20, 1e-6).drive > 0);
        assert_within(degrade(softening, 1, RESISTANCE, 20, 1e9).g, 0, 0);
    }
}
