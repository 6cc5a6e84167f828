/* Vectors, segments and plane polygons. */
#ifndef SB_MESH_GEOMETRY_H
#define SB_MESH_GEOMETRY_H

#include "base/vector.h"
#include "mesh/mesh.h"

#include <math.h>

typedef struct {
    double at[3];
} sb_xyz;

static inline sb_xyz sb_xyz_of(const double at[3]) {
    return (sb_xyz){{at[0], at[1], at[2]}};
}

static inline sb_xyz sb_node_xyz(const sb_mesh *mesh, sb_index node) {
    sb_xyz position;
    sb_node_position(mesh, node, position.at);
    return position;
}

/* The projection on z = 0. */
static inline sb_xyz sb_flat(sb_xyz a) {
    return (sb_xyz){{a.at[0], a.at[1], 0}};
}

/* a + factor b */
static inline sb_xyz sb_step(sb_xyz a, double factor, sb_xyz b) {
    return (sb_xyz){
        {a.at[0] + factor * b.at[0], a.at[1] + factor * b.at[1], a.at[2] + factor * b.at[2]}};
}

static inline sb_xyz sb_minus(sb_xyz a, sb_xyz b) {
    return sb_step(a, -1, b);
}

static inline double sb_dot(sb_xyz a, sb_xyz b) {
    return sb_inner(a.at, b.at);
}

static inline sb_xyz sb_cross(sb_xyz a, sb_xyz b) {
    return (sb_xyz){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                     a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double sb_length(sb_xyz a) {
    return sqrt(sb_dot(a, a));
}

static inline double sb_distance(sb_xyz a, sb_xyz b) {
    return sb_length(sb_minus(a, b));
}

/* Twice the area of a triangle in the xy plane; positive when it runs anticlockwise. */
static inline double sb_turn(sb_xyz a, sb_xyz b, sb_xyz c) {
    return sb_cross(sb_minus(b, a), sb_minus(c, a)).at[2];
}

static inline sb_xyz sb_nearest_on_segment(sb_xyz a, sb_xyz b, sb_xyz position) {
    const sb_xyz along = sb_minus(b, a);
    const double reach = sb_dot(sb_minus(position, a), along), full = sb_dot(along, along);
    if (reach <= 0)
        return a;
    return reach >= full ? b : sb_step(a, reach / full, along);
}

static inline double sb_segment_distance(sb_xyz a, sb_xyz b, sb_xyz position) {
    return sb_distance(position, sb_nearest_on_segment(a, b, position));
}

/* Whether, in the xy plane, each segment has the other's ends strictly on opposite sides. */
static inline bool sb_segments_cross(sb_xyz a, sb_xyz b, sb_xyz c, sb_xyz d, sb_xyz *crossing) {
    const double from = sb_turn(c, d, a), to = sb_turn(c, d, b);
    if (!(from * to < 0 && sb_turn(a, b, c) * sb_turn(a, b, d) < 0))
        return false;
    *crossing = sb_step(a, from / (from - to), sb_minus(b, a));
    return true;
}

/* Whether a ray along +x meets the edge. A position is inside a loop that it meets an odd number of
 * times. */
static inline bool sb_ray_meets(sb_xyz a, sb_xyz b, sb_xyz position) {
    const bool rises = b.at[1] > position.at[1];
    return (a.at[1] > position.at[1]) != rises && (sb_turn(a, b, position) > 0) == rises;
}

/* For qsort, on doubles or on structures that begin with one. */
static inline int sb_compare_numbers(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* An axis-aligned box. */
typedef struct {
    sb_xyz lower, upper;
} sb_bounds;

static inline void sb_extend(sb_bounds *extent, sb_xyz position) {
    for (int i = 0; i < 3; i++) {
        if (position.at[i] < extent->lower.at[i])
            extent->lower.at[i] = position.at[i];
        if (position.at[i] > extent->upper.at[i])
            extent->upper.at[i] = position.at[i];
    }
}

static inline double sb_diagonal(sb_bounds extent) {
    return sb_distance(extent.lower, extent.upper);
}

static inline bool sb_extents_meet(sb_bounds a, sb_bounds b, double slack) {
    for (int i = 0; i < 3; i++)
        if (a.lower.at[i] > b.upper.at[i] + slack || b.lower.at[i] > a.upper.at[i] + slack)
            return false;
    return true;
}

static inline sb_bounds sb_mesh_extent(const sb_mesh *mesh) {
    sb_bounds extent;
    sb_mesh_bounds(mesh, extent.lower.at, extent.upper.at);
    return extent;
}

/* A cell's corners, gathered. */
typedef struct {
    int count;
    sb_xyz at[SB_MAX_CORNERS];
    sb_bounds extent;
} sb_corners;

static inline void sb_gather_corners(const sb_mesh *mesh, sb_index cell, sb_corners *corners) {
    const sb_index *nodes = sb_cell_nodes(mesh, cell);
    corners->count = sb_corner_count(sb_block_of(mesh, cell)->type);
    corners->extent.lower = corners->extent.upper = sb_node_xyz(mesh, nodes[0]);
    for (int a = 0; a < corners->count; a++) {
        corners->at[a] = sb_node_xyz(mesh, nodes[a]);
        sb_extend(&corners->extent, corners->at[a]);
    }
}

#endif
