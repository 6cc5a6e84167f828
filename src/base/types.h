/* The vocabulary that every layer shares. */
#ifndef SB_BASE_TYPES_H
#define SB_BASE_TYPES_H

#include <stdint.h>

/* A node or a cell, counted from 0. */
typedef int32_t sb_index;

/* The order of a symmetric tensor's components. Plane strain uses the first four. */
enum { SB_XX, SB_YY, SB_ZZ, SB_XY, SB_YZ, SB_ZX, SB_TENSOR_SIZE };

/* Corners are in Gmsh's and Exodus's order, and every cell has a positive measure. */
typedef enum { SB_TRI, SB_QUAD, SB_TET, SB_HEX, SB_CELL_TYPES } sb_cell_type;
enum { SB_MAX_CORNERS = 8 };

static inline int sb_corner_count(sb_cell_type type) {
    return type == SB_TRI ? 3 : type == SB_HEX ? 8 : 4;
}

static inline int sb_cell_dimension(sb_cell_type type) {
    return type == SB_TRI || type == SB_QUAD ? 2 : 3;
}

typedef enum { SB_MOHR_COULOMB, SB_DRUCKER_PRAGER, SB_MATSUOKA_NAKAI } sb_criterion;
typedef enum { SB_DEVIATORIC, SB_CONTACT } sb_split;
typedef enum { SB_LORENTZ, SB_LINEAR, SB_NO_SOFTENING } sb_softening;
typedef enum { SB_CONSISTENT, SB_PUBLISHED } sb_convention;

#endif
