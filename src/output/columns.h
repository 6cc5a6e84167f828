/* The columns of history.csv: their names, and a reading as a row of them. */
#ifndef SB_OUTPUT_COLUMNS_H
#define SB_OUTPUT_COLUMNS_H

#include "solver/simulation.h"

#include <stdio.h>

/* The stage is its index in a row, and its name in the file. */
enum { SB_STAGE_COLUMN, SB_STEP_COLUMN, SB_TIME_COLUMN, SB_FIRST_BOUNDARY_COLUMN };

static inline int sb_force_column(int dimension, int boundary, int axis) {
    return SB_FIRST_BOUNDARY_COLUMN + (2 * boundary + 1) * dimension + axis;
}

int sb_column_count(const sb_reading *reading, int dimension);
void sb_fill_row(const sb_reading *reading, int dimension, double *row);

void sb_print_header(FILE *stream, const sb_reading *reading, int dimension);
void sb_print_row(FILE *stream, const sb_case *spec, const double *row, int count);

#endif
