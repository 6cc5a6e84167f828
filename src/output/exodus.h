/* The Exodus II layout, on plain netCDF. */
#ifndef SB_OUTPUT_EXODUS_H
#define SB_OUTPUT_EXODUS_H

#include "output/dataset.h"
#include "output/node_sets.h"

/* Creates a file with the mesh and the names of the fields, and no frame. A failure is left in
 * `file`. `buffer` has room for a value at each node or at each cell. */
void sb_exodus_create(sb_dataset *file, const char *path, const sb_model *model,
                      const sb_node_sets *sets, double *buffer);

/* Writes the simulation's present state. Readers see the frame only when it is whole. */
void sb_exodus_write_frame(sb_dataset *file, const sb_model *model, size_t frame, double time,
                           double *buffer);

#endif
