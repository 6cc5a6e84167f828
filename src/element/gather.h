/* Between nodal arrays and lanes. A node's first two values move as one 16-byte pair, which beats
 * the hardware's gather instructions. */
#ifndef SB_ELEMENT_GATHER_H
#define SB_ELEMENT_GATHER_H

#include "material/lanes.h"

#include <stddef.h>

SB_INLINE real gather_one(const double *values, size_t stride, const uint16_t *nodes) {
    real x = {0};
    EACH (lane, SB_LANES)
        LANE(x, lane) = values[nodes[lane] * stride];
    return x;
}

SB_INLINE void scatter_one(double *values, size_t stride, const uint16_t *nodes, real x) {
    EACH (lane, SB_LANES)
        values[nodes[lane] * stride] += LANE(x, lane);
}

#if SB_LANES == 1
SB_INLINE void gather_pair(const double *values, size_t stride, const uint16_t *nodes, real x[2]) {
    x[0] = gather_one(values, stride, nodes);
    x[1] = gather_one(values + 1, stride, nodes);
}

SB_INLINE void scatter_pair(double *values, size_t stride, const uint16_t *nodes, const real x[2]) {
    scatter_one(values, stride, nodes, x[0]);
    scatter_one(values + 1, stride, nodes, x[1]);
}
#else
typedef double pair __attribute__((vector_size(16), aligned(8)));

/* JOIN lays the pairs of every other lane end to end; EVEN and ODD interleave two vectors. */
#define PAIR(lane) (*(const pair *)(values + nodes[lane] * stride))
#define JOIN_TWO(lane) __builtin_shufflevector(PAIR(lane), PAIR((lane) + 2), 0, 1, 2, 3)
#if SB_LANES == 2
#define JOIN(lane) PAIR(lane)
#define EVEN 0, 2
#define ODD 1, 3
#elif SB_LANES == 4
#define JOIN(lane) JOIN_TWO(lane)
#define EVEN 0, 4, 2, 6
#define ODD 1, 5, 3, 7
#else
#define JOIN(lane)                                                                                 \
    __builtin_shufflevector(JOIN_TWO(lane), JOIN_TWO((lane) + 4), 0, 1, 2, 3, 4, 5, 6, 7)
#define EVEN 0, 8, 2, 10, 4, 12, 6, 14
#define ODD 1, 9, 3, 11, 5, 13, 7, 15
#endif

SB_INLINE void gather_pair(const double *values, size_t stride, const uint16_t *nodes, real x[2]) {
    const real even = JOIN(0), odd = JOIN(1);
    x[0] = __builtin_shufflevector(even, odd, EVEN);
    x[1] = __builtin_shufflevector(even, odd, ODD);
}

SB_INLINE void scatter_pair(double *values, size_t stride, const uint16_t *nodes, const real x[2]) {
    const union {
        real whole[2];
        pair pairs[2][SB_LANES / 2];
    } by_lane = {
        {__builtin_shufflevector(x[0], x[1], EVEN), __builtin_shufflevector(x[0], x[1], ODD)}};
    EACH (lane, SB_LANES)
        *(pair *)(values + nodes[lane] * stride) += by_lane.pairs[lane % 2][lane / 2];
}
#endif

SB_INLINE void gather(int components, const double *values, const uint16_t *nodes, real x[]) {
    if (components > 1)
        gather_pair(values, (size_t)components, nodes, x);
    if (components % 2 == 1)
        x[components - 1] = gather_one(values + components - 1, (size_t)components, nodes);
}

SB_INLINE void scatter(int components, double *values, const uint16_t *nodes, const real x[]) {
    if (components > 1)
        scatter_pair(values, (size_t)components, nodes, x);
    if (components % 2 == 1)
        scatter_one(values + components - 1, (size_t)components, nodes, x[components - 1]);
}

#endif
