#include "base/segment.h"
#include "mesh/generate/outline.h"

static sb_xyz tail(const sb_outline *outline, int half) {
    return outline->vertices[outline->start[half]];
}

static sb_xyz head(const sb_outline *outline, int half) {
    return tail(outline, half ^ 1);
}

static bool edges_cross(const sb_outline *outline) {
    sb_xyz crossing;
    for (int a = 0; a < 2 * outline->edge_count; a += 2)
        for (int b = 0; b < a; b += 2)
            if (sb_segments_cross(tail(outline, a), head(outline, a), tail(outline, b),
                                  head(outline, b), &crossing))
                return true;
    return false;
}

/* The sharpest turn to the left; -1 at a loose end. */
static int turn_left(const sb_outline *outline, int half) {
    const sb_xyz arriving = sb_minus(head(outline, half), tail(outline, half));
    int best = -1;
    double sharpest = -INFINITY;
    for (int other = 0; other < 2 * outline->edge_count; other++) {
        if (outline->start[other] != outline->start[half ^ 1] || other == (half ^ 1))
            continue;
        const sb_xyz leaving = sb_minus(head(outline, other), tail(outline, other));
        const double angle = atan2(sb_cross(arriving, leaving).at[2], sb_dot(arriving, leaving));
        if (angle > sharpest) {
            sharpest = angle;
            best = other;
        }
    }
    return best;
}

/* False unless it closes without running along any edge both ways. `loop_of` counts from 1. */
static bool trace_loop(sb_outline *outline, int first, int *loop_of) {
    sb_loop *loop = &outline->loops[outline->loop_count];
    *loop = (sb_loop){.first = first, .face = outline->loop_count++};
    int half = first;
    do {
        if (half < 0 || loop_of[half] != 0 || loop_of[half ^ 1] == outline->loop_count)
            return false;
        loop_of[half] = outline->loop_count;
        loop->area += sb_turn(tail(outline, first), tail(outline, half), head(outline, half)) / 2;
        outline->next[half] = turn_left(outline, half);
        half = outline->next[half];
    } while (half != first);
    return true;
}

static bool encloses(const sb_outline *outline, const sb_loop *loop, sb_xyz position) {
    bool within = false;
    int half = loop->first;
    do {
        within ^= sb_ray_meets(tail(outline, half), head(outline, half), position);
        half = outline->next[half];
    } while (half != loop->first);
    return within;
}

/* The smallest loop around a hole. Those that fill the hole are no larger than it is. */
static int face_around(const sb_outline *outline, const sb_loop *hole) {
    int face = -1;
    for (int i = 0; i < outline->loop_count; i++) {
        const sb_loop *loop = &outline->loops[i];
        if (loop->area > -hole->area * (1 + 1e-9) &&
            (face < 0 || loop->area < outline->loops[face].area) &&
            encloses(outline, loop, tail(outline, hole->first)))
            face = i;
    }
    return face;
}

sb_status sb_trace_faces(sb_outline *outline, sb_pool *pool, sb_error *error) {
    const int halves = 2 * outline->edge_count;
    int *loop_of = SB_ALLOC(pool, int, halves);
    outline->next = SB_ALLOC(pool, int, halves);
    outline->loops = SB_ALLOC(pool, sb_loop, halves);
    if (!loop_of || !outline->next || !outline->loops)
        return sb_out_of_memory(error);
    bool sound = !edges_cross(outline);
    for (int half = 0; sound && half < halves; half++)
        sound = loop_of[half] != 0 || trace_loop(outline, half, loop_of);
    if (!sound)
        outline->loop_count = 0;
    for (int i = 0; i < outline->loop_count; i++)
        if (outline->loops[i].area <= 0)
            outline->loops[i].face = face_around(outline, &outline->loops[i]);
    return SB_OK;
}
