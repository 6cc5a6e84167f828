/* Prints one core's STREAM triad bandwidth in bytes a second: the best of several passes over
 * arrays far larger than any cache, counting 24 bytes an element as STREAM does. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { ELEMENTS = 40000000, PASSES = 10 };

int main(void) {
    double *a = malloc(sizeof(double) * 3 * ELEMENTS);
    if (!a)
        return 1;
    double *b = a + ELEMENTS, *c = b + ELEMENTS, best = 0;
    for (size_t i = 0; i < ELEMENTS; i++)
        a[i] = b[i] = c[i] = 1;
    for (int pass = 0; pass < PASSES; pass++) {
        const double start = omp_get_wtime();
#pragma omp simd
        for (size_t i = 0; i < ELEMENTS; i++)
            a[i] = b[i] + 3 * c[i];
        const double rate = 3.0 * sizeof(double) * ELEMENTS / (omp_get_wtime() - start);
        best = rate > best ? rate : best;
    }
    const int wrong = a[ELEMENTS / 2] != 4;
    free(a);
    return wrong || printf("%.0f\n", best) < 0;
}
