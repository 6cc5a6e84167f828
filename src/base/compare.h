/* The order of numbers, for sorting. */
#ifndef SB_BASE_COMPARE_H
#define SB_BASE_COMPARE_H

/* For qsort, on doubles or on structures that begin with one. */
static inline int sb_compare_numbers(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

#endif
