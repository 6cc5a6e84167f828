/* The cell sizes that a case asks for. */
#ifndef SB_MESH_GENERATE_SIZING_H
#define SB_MESH_GENERATE_SIZING_H

#include "mesh/shape.h"

typedef struct {
    sb_shape shape;
    double size;
} sb_fine_zone;

typedef struct {
    sb_domain domain;
    double size; /* away from every zone */
    int zone_count;
    sb_fine_zone *zones;
    sb_place place;
} sb_sizing;

sb_status sb_sizing_of(const sb_case *spec, sb_domain domain, sb_pool *pool, sb_sizing *sizing,
                       sb_error *error);

#endif
