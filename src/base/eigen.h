/* Eigenvalues of a symmetric matrix no larger than a rigid body's. */
#ifndef SB_BASE_EIGEN_H
#define SB_BASE_EIGEN_H

enum { SB_SMALL = 6 };

typedef struct {
    int size;
    double at[SB_SMALL][SB_SMALL];
} sb_small_matrix;

/* In rising order; the vectors are rows of unit length. */
typedef struct {
    double values[SB_SMALL];
    double vectors[SB_SMALL][SB_SMALL];
} sb_eigensystem;

sb_eigensystem sb_eigensystem_of(sb_small_matrix matrix);

#endif
