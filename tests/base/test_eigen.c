#include "base/eigen.h"
#include "support/expect.h"
#include "support/random.h"

static void assert_decomposes(sb_small_matrix matrix) {
    const sb_eigensystem found = sb_eigensystem_of(matrix);
    for (int i = 0; i < matrix.size; i++) {
        assert_that(i == 0 || found.values[i - 1] <= found.values[i]);
        for (int j = 0; j < matrix.size; j++) {
            double overlap = 0, rebuilt = 0;
            for (int k = 0; k < matrix.size; k++) {
                overlap += found.vectors[i][k] * found.vectors[j][k];
                rebuilt += found.values[k] * found.vectors[k][i] * found.vectors[k][j];
            }
            assert_within(overlap, i == j, 1e-13);
            assert_within(rebuilt, matrix.at[i][j], 1e-13);
        }
    }
}

Test(eigen, a_chain_of_springs_has_its_known_frequencies) {
    sb_small_matrix chain = {.size = SB_SMALL};
    for (int i = 0; i < SB_SMALL; i++)
        for (int j = 0; j < SB_SMALL; j++)
            chain.at[i][j] = i == j ? 2 : -(abs(i - j) == 1);
    const sb_eigensystem found = sb_eigensystem_of(chain);
    for (int k = 0; k < SB_SMALL; k++)
        assert_within(found.values[k], 2 - 2 * cos((k + 1) * M_PI / (SB_SMALL + 1)), 1e-14);
}

Test(eigen, repeated_and_zero_values_keep_distinct_vectors) {
    assert_decomposes((sb_small_matrix){.size = SB_SMALL});
    assert_decomposes((sb_small_matrix){3, {{2, 0, 0}, {0, 1, 0}, {0, 0, 2}}});
    assert_decomposes((sb_small_matrix){3, {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}});
    assert_decomposes((sb_small_matrix){2, {{0, 1}, {1, 0}}});
}

Test(eigen, random_matrices_are_rebuilt_from_their_eigensystems) {
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        sb_small_matrix matrix = {.size = 1 + round % SB_SMALL};
        for (int i = 0; i < matrix.size; i++)
            for (int j = 0; j <= i; j++)
                matrix.at[i][j] = matrix.at[j][i] = random_between(&seed, -1, 1);
        assert_decomposes(matrix);
    }
}
