/* What the solver does for the band of a fault beyond its material. */
#ifndef SB_SOLVER_FAULTS_H
#define SB_SOLVER_FAULTS_H

#include "solver/engine.h"

/* A cell's size across a band and along it. They differ only in a fault's band, whose cells may be
 * long. */
typedef struct {
    double across, along;
} sb_band_cell;

sb_band_cell sb_band_cell_of(const sb_body *body, int patch, const sb_cell_view *view);

/* Raises the shear traction in each nucleation patch, with the constant forces that keep the body
 * at rest under it. It uses the body's trend as scratch. */
sb_status sb_nucleate(sb_simulation *simulation, sb_error *error);

#endif
