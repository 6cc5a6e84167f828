/* Segments, and the edges of polygons in the xy plane. */
#ifndef SB_BASE_SEGMENT_H
#define SB_BASE_SEGMENT_H

#include "base/vector.h"

#include <stdbool.h>

/* The projection on z = 0. */
static inline sb_xyz sb_flat(sb_xyz a) {
    return (sb_xyz){{a.at[0], a.at[1], 0}};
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

#endif
