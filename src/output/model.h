/* A case with its mesh and its simulation: what every output file is written from. */
#ifndef SB_OUTPUT_MODEL_H
#define SB_OUTPUT_MODEL_H

#include "solver/simulation.h"

/* The simulation points into this, so it must not move. */
typedef struct {
    const sb_case *spec;
    sb_mesh mesh;
    sb_warnings warnings;
    sb_simulation *simulation;
} sb_model;

/* Which of `parts` equal shares of its stage a reading has completed. The last share is left to
 * the reading that ends the stage. */
static inline int sb_shares_done(const sb_reading *reading, int parts) {
    const int done = (int)(reading->progress * parts + 1e-9);
    return done < parts ? done : parts > 0 ? parts - 1 : 0;
}

#endif
