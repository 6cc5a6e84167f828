/* Products of plain three-vectors. */
#ifndef SB_BASE_VECTOR_H
#define SB_BASE_VECTOR_H

static inline double sb_inner(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
