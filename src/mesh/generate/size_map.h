/* The wanted size over a polygon, sampled on a quadtree. Every kind of region reaches Gmsh in this
 * one form, which also gives the number of cells before any is made. */
#ifndef SB_MESH_GENERATE_SIZE_MAP_H
#define SB_MESH_GENERATE_SIZE_MAP_H

#include "mesh/generate/sizing.h"

#include <stdio.h>

typedef struct {
    const sb_points *polygon;
    const sb_wanted_sizes *sizing;
    double coarsening;
} sb_size_map;

/* The integral of 1 / size^2; infinite where the map itself would be too large. */
double sb_count_squares(const sb_size_map *map);

/* As the entries of a Gmsh view, measured from the domain's lower corner. */
void sb_write_size_map(const sb_size_map *map, FILE *script);

#endif
