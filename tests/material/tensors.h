/* Stresses with known principal values, in random frames. */
#ifndef TESTS_MATERIAL_TENSORS_H
#define TESTS_MATERIAL_TENSORS_H

#include "material/criterion.h"
#include "support/expect.h"
#include "support/random.h"

#define DEGREE (M_PI / 180)

/* The columns are the frame's axes. */
typedef struct {
    double at[3][3];
} rotation;

/* In 2D it turns about z. */
static inline rotation random_rotation(int dim, uint64_t *seed) {
    rotation turn = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int p = 0; p < (dim == 2 ? 1 : 3); p++) {
        const int q = (p + 1) % 3;
        const double angle = random_between(seed, -M_PI, M_PI);
        for (int k = 0; k < 3; k++) {
            const double first = turn.at[p][k], second = turn.at[q][k];
            turn.at[p][k] = cos(angle) * first - sin(angle) * second;
            turn.at[q][k] = sin(angle) * first + cos(angle) * second;
        }
    }
    return turn;
}

static inline tensor rotated(rotation turn, tensor a) {
    tensor result = {{0}};
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            for (int k = 0; k < 9; k++)
                result.at[tensor_index(i, j)] +=
                    turn.at[i][k / 3] * a.at[tensor_index(k / 3, k % 3)] * turn.at[j][k % 3];
    return result;
}

static inline tensor random_tensor(int dim, uint64_t *seed, double size) {
    tensor result = {{0}};
    for (int k = 0; k < tensor_size(dim); k++)
        result.at[k] = random_between(seed, -size, size);
    return result;
}

static inline strength strength_of(double cohesion, double degrees) {
    return (strength){cohesion, tan(degrees * DEGREE), 1 / cos(degrees * DEGREE)};
}

static inline void assert_same_tensor(tensor actual, tensor expected, double margin) {
    for (int k = 0; k < SB_TENSOR_SIZE; k++)
        assert_within(actual.at[k], expected.at[k], margin);
}

#endif
