#include "mesh/generate/size_map.h"

#include "base/segment.h"

/* A tile is split while the size may vary by more than this factor across it. */
static const double MOST_VARIATION = 1.25;
enum { MOST_TILES = 500000, TILES_ACROSS_BOUNDARY = 128 };

typedef struct {
    const sb_size_map *map;
    FILE *script; /* or NULL */
    double boundary_width;
    int tiles;
    double squares;
} survey;

static sb_xyz toward_corner(sb_xyz centre, double step, int corner) {
    static const sb_xyz DIRECTIONS[4] = {{{-1, -1}}, {{1, -1}}, {{1, 1}}, {{-1, 1}}};
    return sb_step(centre, step, DIRECTIONS[corner]);
}

static void write_tile(const survey *state, sb_xyz centre, double width) {
    const sb_wanted_sizes *sizing = state->map->sizing;
    double sizes[4];
    for (int corner = 0; corner < 4; corner++) {
        const sb_xyz position = toward_corner(centre, width / 2, corner);
        const sb_xyz offset = sb_minus(position, sizing->domain.extent.lower);
        sizes[corner] = sb_size_near(sizing, state->map->coarsening, position, 0).here;
        (void)fprintf(state->script, "%s%.12g,%.12g,0", corner == 0 ? "SQ(" : ",", offset.at[0],
                      offset.at[1]);
    }
    (void)fprintf(state->script, "){%g,%g,%g,%g};\n", sizes[0], sizes[1], sizes[2], sizes[3]);
}

static void visit(survey *state, sb_xyz centre, double width, bool wholly_within) {
    const double reach = width * M_SQRT1_2;
    const double gap = wholly_within ? -INFINITY : sb_polygon_gap(state->map->polygon, centre);
    if (gap > reach || state->tiles > MOST_TILES)
        return;
    wholly_within = gap < -reach;
    const sb_size_range size =
        sb_size_near(state->map->sizing, state->map->coarsening, centre, reach);
    if (size.most > MOST_VARIATION * size.least ||
        (!wholly_within && width > state->boundary_width)) {
        for (int corner = 0; corner < 4; corner++)
            visit(state, toward_corner(centre, width / 4, corner), width / 2, wholly_within);
        return;
    }
    state->tiles++;
    if (gap < 0)
        state->squares += width * width / (size.here * size.here);
    if (state->script)
        write_tile(state, centre, width);
}

static survey survey_map(const sb_size_map *map, FILE *script) {
    const sb_bounds extent = map->sizing->domain.extent;
    const sb_xyz span = sb_flat(sb_minus(extent.upper, extent.lower));
    const double width = 1.01 * fmax(span.at[0], span.at[1]);
    survey state = {.map = map, .script = script, .boundary_width = width / TILES_ACROSS_BOUNDARY};
    visit(&state, sb_step(extent.lower, 0.5, span), width, false);
    return state;
}

double sb_count_squares(const sb_size_map *map) {
    const survey state = survey_map(map, NULL);
    return state.tiles > MOST_TILES ? INFINITY : state.squares;
}

void sb_write_size_map(const sb_size_map *map, FILE *script) {
    survey_map(map, script);
}
