#include "base/eigen.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static void rotate(double *a, double *b, double cosine, double sine) {
    const double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* One sweep of Jacobi's method. False when nothing was left to do. */
static bool sweep(sb_small_matrix *matrix, double vectors[SB_SMALL][SB_SMALL]) {
    bool rotated = false;
    for (int p = 0; p < matrix->size; p++)
        for (int q = p + 1; q < matrix->size; q++) {
            const double pp = matrix->at[p][p], qq = matrix->at[q][q], pq = matrix->at[p][q];
            if (!(fabs(pq) > 1e-16 * (fabs(pp) + fabs(qq))))
                continue;
            const double ratio = (qq - pp) / (2 * pq);
            const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
            const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
            for (int k = 0; k < matrix->size; k++)
                rotate(&matrix->at[k][p], &matrix->at[k][q], cosine, sine);
            for (int k = 0; k < matrix->size; k++) {
                rotate(&matrix->at[p][k], &matrix->at[q][k], cosine, sine);
                rotate(&vectors[p][k], &vectors[q][k], cosine, sine);
            }
            matrix->at[p][q] = matrix->at[q][p] = 0;
            rotated = true;
        }
    return rotated;
}

sb_eigensystem sb_eigensystem_of(sb_small_matrix matrix) {
    enum { MAX_SWEEPS = 30 };
    double vectors[SB_SMALL][SB_SMALL] = {{0}};
    for (int i = 0; i < matrix.size; i++)
        vectors[i][i] = 1;
    for (int count = 0; count < MAX_SWEEPS && sweep(&matrix, vectors);)
        count++;

    sb_eigensystem result = {0};
    for (int i = 0; i < matrix.size; i++) {
        int rank = 0;
        for (int j = 0; j < matrix.size; j++)
            rank +=
                matrix.at[j][j] < matrix.at[i][i] || (matrix.at[j][j] == matrix.at[i][i] && j < i);
        result.values[rank] = matrix.at[i][i];
        memcpy(result.vectors[rank], vectors[i], sizeof vectors[i]);
    }
    return result;
}
