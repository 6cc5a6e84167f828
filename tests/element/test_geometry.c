#include "element/geometry.h"
#include "support/expect.h"
#include "support/random.h"

typedef struct {
    const sb_shape *shape;
    double x[SB_MAX_CORNERS][3], gradients[SB_MAX_CORNERS][3];
    sb_geometry geometry;
    double volume; /* before the corners were shifted */
} cell;

static cell random_cell(sb_cell_type type, double shift, uint64_t *seed) {
    static const double BOX[][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                    {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    static const double SIMPLEX[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    cell made = {.shape = &SB_SHAPES[type],
                 .volume = type == SB_TRI   ? 1.0 / 2
                           : type == SB_TET ? 1.0 / 6
                                            : 1};
    for (int i = 0; i < made.shape->dim; i++) {
        const double stretch = exp(random_between(seed, -1.5, 1.5));
        made.volume *= stretch;
        for (int a = 0; a < made.shape->corners; a++)
            made.x[a][i] = 7 + stretch * ((made.shape->modes > 0 ? BOX : SIMPLEX)[a][i] +
                                          random_between(seed, -shift, shift));
    }
    made.geometry = sb_cell_geometry(type, made.x);
    sb_corner_gradients(made.shape, &made.geometry, made.gradients);
    return made;
}

static void gradient_of(const cell *of, double field[][3], double gradient[3][3]) {
    for (int k = 0; k < 9; k++) {
        gradient[k / 3][k % 3] = 0;
        for (int a = 0; a < of->shape->corners; a++)
            gradient[k / 3][k % 3] += field[a][k / 3] * of->gradients[a][k % 3];
    }
}

Test(cell_geometry, the_measure_and_the_gradient_of_a_linear_field_are_exact) {
    uint64_t seed = 1;
    for (int round = 0; round < 400; round++) {
        const cell straight = random_cell(round % SB_CELL_TYPES, 0, &seed);
        assert_relative(straight.geometry.rows[SB_ROW_MEASURE], straight.volume, 1e-12);
        cell warped = random_cell(round % SB_CELL_TYPES, 0.15, &seed);
        double gradient[3][3];
        gradient_of(&warped, warped.x, gradient);
        for (int i = 0; i < warped.shape->dim; i++)
            for (int j = 0; j < warped.shape->dim; j++)
                assert_within(gradient[i][j], i == j, 1e-11);
    }
}

/* Hooke's law at one point, and a spring on what a linear field leaves of each hourglass mode. */
static void apply_stiffness(const cell *of, double shear, double lame, double u[][3],
                            double force[][3]) {
    const sb_shape *shape = of->shape;
    double du[3][3];
    gradient_of(of, u, du);
    for (int a = 0; a < shape->corners; a++)
        for (int i = 0; i < shape->dim; i++)
            for (int j = 0; j < shape->dim; j++)
                force[a][i] += of->geometry.rows[SB_ROW_MEASURE] * of->gradients[a][j] *
                               (shear * (du[i][j] + du[j][i]) +
                                (i == j) * lame * (du[0][0] + du[1][1] + du[2][2]));
    for (int mode = 0; mode < shape->modes; mode++) {
        double pattern[SB_MAX_CORNERS];
        for (int a = 0; a < shape->corners; a++) {
            pattern[a] = shape->hourglass[mode][a];
            for (int b = 0; b < shape->corners; b++)
                for (int i = 0; i < shape->dim; i++)
                    pattern[a] -= shape->hourglass[mode][b] * of->x[b][i] * of->gradients[a][i];
        }
        const double spring =
            SB_HOURGLASS_SHARE * shear * of->geometry.rows[sb_row_mode_stiffness(shape)];
        for (int a = 0; a < shape->corners; a++)
            for (int k = 0; k < 3 * shape->corners; k++)
                force[a][k % 3] += spring * pattern[a] * pattern[k / 3] * u[k / 3][k % 3];
    }
}

/* By power iteration, which approaches it from below. */
static double largest_stiffness(const cell *of, double shear, double lame, uint64_t *seed) {
    double u[SB_MAX_CORNERS][3] = {{0}}, norm = 0;
    for (int a = 0; a < of->shape->corners; a++)
        for (int i = 0; i < of->shape->dim; i++)
            u[a][i] = random_between(seed, -1, 1);
    for (int round = 0; round < 40; round++) {
        double force[SB_MAX_CORNERS][3] = {{0}};
        apply_stiffness(of, shear, lame, u, force);
        norm = 0;
        for (int k = 0; k < 3 * SB_MAX_CORNERS; k++)
            norm = hypot(norm, force[k / 3][k % 3]);
        for (int k = 0; k < 3 * SB_MAX_CORNERS; k++)
            u[k / 3][k % 3] = force[k / 3][k % 3] / norm;
    }
    return norm;
}

Test(cell_geometry, the_stiffness_bound_is_a_bound_and_wastes_little) {
    uint64_t seed = 2;
    for (int round = 0; round < 400; round++) {
        const cell of = random_cell(round % SB_CELL_TYPES, 0.15, &seed);
        const double poisson = random_between(&seed, -0.5, 0.499);
        const double lame = 2 * poisson / (1 - 2 * poisson);
        const double bound = sb_stiffness_bound(of.shape, &of.geometry, 1, lame + 2.0 / 3);
        const double largest = largest_stiffness(&of, 1, lame, &seed);
        assert_that(largest <= bound * (1 + 1e-12));
        assert_that(poisson < 0 || bound < 1.5 * largest);
    }
}
