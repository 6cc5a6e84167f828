#include "material/plane.h"
#include "material/split.h"
#include "material/tensors.h"

Test(plane, the_found_plane_carries_the_tractions_of_coulombs_plane) {
    const double centre = 3, radius = 2;
    uint64_t seed = 1;
    for (int round = 0; round < 500; round++) {
        const int dim = 2 + round % 2;
        const double phi = random_between(&seed, 0, 50) * DEGREE;
        const double middle = round % 5 ? random_between(&seed, -radius, radius) : radius;
        const tensor stress =
            rotated(random_rotation(dim, &seed),
                    (tensor){{-centre - radius, -centre + radius, -centre + middle}});
        double normal[3] = {0};
        sb_find_slip_plane(dim, stress.at, tan(phi), normal);
        assert_within(hypot(hypot(normal[0], normal[1]), normal[2]), 1, 1e-13);
        const split_stress on_plane = split_on_plane(dim, stress, normal);
        assert_within(on_plane.pressure, centre - radius * sin(phi), 1e-12);
        assert_within(sqrt(invariants_of(dim, on_plane.shear).j2), radius * cos(phi), 1e-12);
    }
}

Test(plane, simple_shear_either_way_finds_the_flatter_plane) {
    for (int sign = -1; sign <= 1; sign += 2) {
        const tensor stress = {{-5, -5, -5, sign}};
        double normal[3];
        sb_find_slip_plane(2, stress.at, tan(20 * DEGREE), normal);
        assert_within(fabs(normal[1]), cos(10 * DEGREE), 1e-13);
    }
}
