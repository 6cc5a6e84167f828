/* A cell of negative measure may be merely numbered the other way round, or truly inside out.
 * Alone it cannot tell which. So every cell is first made positive; two neighbours that then run
 * the same way along their common side lie on top of each other, and one of them is inverted. */
#include "base/vector.h"
#include "mesh/read/finish.h"
#include "mesh/read/twins.h"

#include <math.h>
#include <string.h>

/* A measure below this, over that of a square or cube as wide as the cell, counts as none. */
static const double THINNEST = 1e-12;

typedef struct {
    sb_cell_type type;
    sb_xyz x[SB_MAX_CORNERS];
} geometry;

static sb_xyz edge(const geometry *cell, int from, int to) {
    return sb_minus(cell->x[to], cell->x[from]);
}

/* The normal at corner `a` of a quadrilateral. */
static sb_xyz corner_normal(const geometry *cell, const int quad[4], int a) {
    return sb_cross(edge(cell, quad[a], quad[(a + 1) % 4]), edge(cell, quad[a], quad[(a + 3) % 4]));
}

/* A quadrilateral cell is the first. */
static const int HEX_FACES[6][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};

/* Opposite corners disagree about the normal once in a concave face, and twice in a bow-tie. */
static bool has_bow_tie(const geometry *cell) {
    const int faces = cell->type == SB_HEX ? 6 : cell->type == SB_QUAD;
    for (int f = 0; f < faces; f++) {
        const int *quad = HEX_FACES[f];
        if (sb_dot(corner_normal(cell, quad, 0), corner_normal(cell, quad, 2)) < 0 &&
            sb_dot(corner_normal(cell, quad, 1), corner_normal(cell, quad, 3)) < 0)
            return true;
    }
    return false;
}

/* The corners whose Jacobian has the opposite sign to the measure. */
static int reflex_corners(const geometry *cell, double measure) {
    const int faces = cell->type == SB_HEX ? 2 : cell->type == SB_QUAD;
    int count = 0;
    for (int a = 0; a < 4 * faces; a++) {
        const sb_xyz up = faces == 2 ? edge(cell, a % 4, a % 4 + 4) : (sb_xyz){{0, 0, 1}};
        const double jacobian = sb_dot(corner_normal(cell, HEX_FACES[a / 4], a % 4), up);
        count += measure < 0 ? jacobian > 0 : jacobian < 0;
    }
    return count;
}

static bool is_flat(const geometry *cell, double measure) {
    double widest = 0;
    for (int a = 1; a < sb_corner_count(cell->type); a++)
        widest = fmax(widest, sb_dot(edge(cell, 0, a), edge(cell, 0, a)));
    const double full = sb_cell_dimension(cell->type) == 2 ? widest : widest * sqrt(widest);
    return fabs(measure) <= THINNEST * full;
}

static bool has_coincident_corners(const geometry *cell) {
    for (int a = 1; a < sb_corner_count(cell->type); a++)
        for (int b = 0; b < a; b++)
            if (sb_dot(edge(cell, a, b), edge(cell, a, b)) == 0)
                return true;
    return false;
}

/* NULL for a usable cell. */
static const char *fault_of(const geometry *cell, double measure, int reflex) {
    if (has_coincident_corners(cell))
        return "is degenerate: two of its corners coincide";
    if (has_bow_tie(cell))
        return "is inverted: its edges cross, as in a bow-tie";
    if (reflex > 2)
        return "is inverted: it is partly inside out";
    if (is_flat(cell, measure))
        return sb_cell_dimension(cell->type) == 2 ? "is degenerate: it has no area"
                                                  : "is degenerate: it has no volume";
    return NULL;
}

static void mirror(sb_mesh *mesh, sb_index cell) {
    static const int MIRRORED[SB_CELL_TYPES][SB_MAX_CORNERS] = {
        [SB_TRI] = {0, 2, 1},
        [SB_QUAD] = {0, 3, 2, 1},
        [SB_TET] = {0, 2, 1, 3},
        [SB_HEX] = {0, 3, 2, 1, 4, 7, 6, 5},
    };
    const sb_cell_block *block = sb_block_of(mesh, cell);
    const size_t corners = (size_t)sb_corner_count(block->type);
    sb_index *nodes = block->nodes + (size_t)(cell - block->first) * corners;
    sb_index before[SB_MAX_CORNERS];
    memcpy(before, nodes, corners * sizeof *nodes);
    for (size_t a = 0; a < corners; a++)
        nodes[a] = before[MIRRORED[block->type][a]];
}

static sb_source source_of(const sb_finishing *job, sb_index cell) {
    return job->draft->elements.at[job->element_of[cell]].source;
}

typedef struct {
    sb_index overlaps, overlapped; /* how many neighbours it lies on, and one of them */
    bool mirrored;
} cell_record;

static sb_status make_positive(const sb_finishing *job, cell_record *records) {
    sb_mesh *mesh = job->mesh;
    sb_index concave = 0, first_concave = 0;
    for (sb_index cell = 0; cell < mesh->cell_count; cell++) {
        geometry shape = {.type = sb_block_of(mesh, cell)->type};
        for (int a = 0; a < sb_corner_count(shape.type); a++)
            sb_node_position(mesh, sb_cell_nodes(mesh, cell)[a], shape.x[a].at);
        const double measure = sb_cell_measure(mesh, cell);
        const int reflex = reflex_corners(&shape, measure);
        const char *fault = fault_of(&shape, measure, reflex);
        if (fault)
            return sb_draft_reject(job->draft, source_of(job, cell),
                                   "cell %lld %s; correct its nodes, or remesh there",
                                   sb_cell_label(mesh, cell), fault);
        if (reflex && concave++ == 0)
            first_concave = cell;
        records[cell].mirrored = measure < 0;
        if (records[cell].mirrored)
            mirror(mesh, cell);
    }
    if (concave)
        sb_warn(job->draft->warnings,
                "%s: cell %lld is concave (%d in all); results are less accurate there",
                job->draft->path, sb_cell_label(mesh, first_concave), concave);
    return SB_OK;
}

typedef struct {
    const sb_mesh *mesh;
    int sides; /* item = cell * sides + side */
    cell_record *records;
} fold_search;

/* Keeps the side's direction: a face starts at its lowest node, and an edge stays as it is. */
static sb_node_key directed_side_key(const void *context, sb_index item) {
    const fold_search *search = context;
    const sb_index cell = item / search->sides;
    const int side = item % search->sides;
    if (side >= sb_side_count(sb_block_of(search->mesh, cell)->type))
        return (sb_node_key){0};
    const sb_face face = sb_cell_side(search->mesh, cell, side);
    int start = 0;
    for (int a = 1; face.corner_count > 2 && a < face.corner_count; a++)
        if (face.nodes[a] < face.nodes[start])
            start = a;
    sb_node_key key = {.count = face.corner_count};
    for (int a = 0; a < key.count; a++)
        key.nodes[a] = face.nodes[start + a < key.count ? start + a : start + a - key.count];
    return key;
}

static void note_overlap(void *context, sb_index first, sb_index repeat) {
    const fold_search *search = context;
    const sb_index cells[2] = {first / search->sides, repeat / search->sides};
    for (int i = 0; i < 2; i++) {
        search->records[cells[i]].overlaps++;
        search->records[cells[i]].overlapped = cells[1 - i];
    }
}

/* The cell that lies on most neighbours, and among those one that was numbered against the
 * majority. SB_ABSENT when none overlap. */
static sb_index most_folded(const cell_record *records, sb_index count) {
    sb_index mirrored = 0, worst = SB_ABSENT;
    for (sb_index cell = 0; cell < count; cell++)
        mirrored += records[cell].mirrored;
    const bool usual = mirrored > count / 2;
    int64_t worst_score = 1;
    for (sb_index cell = 0; cell < count; cell++) {
        const int64_t score = 2LL * records[cell].overlaps + (records[cell].mirrored != usual);
        if (score > worst_score) {
            worst = cell;
            worst_score = score;
        }
    }
    return worst;
}

sb_status sb_orient_cells(const sb_finishing *job) {
    const sb_mesh *mesh = job->mesh;
    cell_record *records = SB_ALLOC(&job->draft->pool, cell_record, mesh->cell_count);
    if (!records)
        return sb_out_of_memory(job->draft->error);
    SB_TRY(make_positive(job, records));

    fold_search folds = {mesh, sb_side_count(mesh->blocks[mesh->block_count - 1].type), records};
    const sb_twin_search search = {mesh->cell_count * folds.sides, mesh->node_count,
                                   directed_side_key, note_overlap, &folds};
    SB_TRY(sb_find_twins(&search, job->draft->error));
    const sb_index cell = most_folded(records, mesh->cell_count);
    if (cell == SB_ABSENT)
        return SB_OK;
    return sb_draft_reject(job->draft, source_of(job, cell),
                           "cell %lld is inverted: it is folded over its neighbour, cell %lld; "
                           "correct its nodes, or remesh there",
                           sb_cell_label(mesh, cell),
                           sb_cell_label(mesh, records[cell].overlapped));
}
