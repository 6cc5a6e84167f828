#include "mesh/read/reading.h"
#include "support/commas.h"
#include "support/random.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

Test(read, what_is_not_a_mesh_is_named) {
    expect_refusal(read_path("no-such-mesh.msh"), "no-such-mesh.msh");
    expect_refusal(read_text(" \n"), "the file is empty");
    expect_refusal(read_text("solid cube\n"), "the format is not known");
    expect_refusal(read_text("\x1F\x8B\x08"), "compressed");
    expect_refusal(read_text("$NOD\n1\n"), "does not start with $MeshFormat");
    expect_refusal(read_path("tests/mesh/read/fixtures/plate.geo"), "Gmsh script");
}

Test(read, text_saved_on_windows_reads_the_same) {
    const char *paths[] = {SEEDS "msh/solids.msh", SEEDS "abaqus/solids.inp"};
    for (int i = 0; i < 4; i++) {
        const size_t width = 1 + (size_t)i / 2; /* UTF-8, then UTF-16 */
        char saved[8192] = {0};
        size_t size,
            length = (size_t)sprintf(saved, "%s", width == 1 ? "\xEF\xBB\xBF" : "\xFF\xFE");
        for (const char *c = content_of(paths[i % 2], &size); *c; c++, length += width) {
            if (*c == '\n') {
                saved[length] = '\r';
                length += width;
            }
            saved[length] = *c;
        }
        expect_mesh(read_bytes(saved, length), 3, 9, 2, 1 + 1.0 / 6);
    }
}

Test(read, a_decimal_comma_in_the_locale_changes_nothing) {
    use_decimal_commas();
    expect_mesh(read_text("*Node\n1,0,0\n2,1.5,0\n3,0,0.5\n*Element,type=CPE3\n1,1,2,3\n"), 2, 3, 1,
                0.375);
    cr_assert_str_eq(localeconv()->decimal_point, ",");
}

/* An Abaqus file has no closing mark, so a part of one may be a whole mesh. */
Test(read, a_file_cut_anywhere_is_refused_or_sound) {
    glob_t found;
    cr_assert_eq(glob(SEEDS "*/*.[mie][snx][hpo]", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        size_t size;
        const char *bytes = content_of(found.gl_pathv[i], &size);
        for (size_t length = 0; length + 1 < size; length++) {
            const reading *result = read_bytes(bytes, length);
            if (result->status == SB_OK && strstr(found.gl_pathv[i], ".inp"))
                cr_assert_gt(measure_of(&result->mesh), 0);
            else if (result->status != SB_BAD_INPUT ||
                     strncmp(result->error.message, "mesh:", 5) != 0)
                cr_assert_fail("%s cut to %zu bytes: \"%s\"", found.gl_pathv[i], length,
                               result->error.message);
        }
    }
    globfree(&found);
}

enum { SIDE = 9, NODES = SIDE * SIDE, SQUARES = (SIDE - 1) * (SIDE - 1), SPARE = 7 };

static void shuffle(uint64_t *seed, int *order, int count) {
    for (int i = 0; i < count; i++) {
        const int other = random_below(seed, i + 1);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
}

typedef struct {
    uint64_t seed;
    bool msh;
    long long labels[NODES + SPARE];
    int cell_count;
} grid;

/* A unit grid with its inner nodes moved a little, and some spare ones above it. */
static void write_nodes(grid *g, FILE *out) {
    int order[NODES + SPARE];
    shuffle(&g->seed, order, NODES + SPARE);
    for (int i = 0; i < NODES + SPARE; i++)
        g->labels[i] = order[i] * 100000007LL + 1 + random_below(&g->seed, 1000);
    shuffle(&g->seed, order, NODES + SPARE);
    for (int i = 0; i < NODES + SPARE; i++) {
        const int x = order[i] % SIDE, y = order[i] / SIDE;
        const double play = x % (SIDE - 1) && y % (SIDE - 1) ? 0.2 : 0;
        (void)fprintf(out, g->msh ? "%lld %.17g %.17g 3\n" : "%lld, %.17g, %.17g\n",
                      g->labels[order[i]], x + random_between(&g->seed, -play, play),
                      y + random_between(&g->seed, -play, play));
    }
}

/* From any corner, and either way round. */
static void write_cell(grid *g, FILE *out, const int *corners, int count) {
    const int label = 5000 - 13 * g->cell_count++, start = random_below(&g->seed, count);
    const int step = random_below(&g->seed, 2) ? 1 : count - 1;
    if (g->msh)
        (void)fprintf(out, "%d %d 1 %d", label, count - 1, count);
    else
        (void)fprintf(out, "*Element, type=CPE%d, elset=surface_%d\n%d", count, count, label);
    for (int a = 0; a < count; a++)
        (void)fprintf(out, g->msh ? " %lld" : ", %lld",
                      g->labels[corners[(start + step * a) % count]]);
    (void)fputc('\n', out);
}

/* Half of the squares are split in two. */
static void write_cells(grid *g, FILE *out) {
    int order[SQUARES];
    shuffle(&g->seed, order, SQUARES);
    for (int i = 0; i < SQUARES; i++) {
        const int low = order[i] / (SIDE - 1) * SIDE + order[i] % (SIDE - 1);
        const int corners[] = {low, low + 1, low + SIDE + 1, low + SIDE, low};
        write_cell(g, out, corners, 3 + i % 2);
        if (i % 2 == 0)
            write_cell(g, out, corners + 2, 3);
    }
}

Test(read, numbering_order_and_orientation_change_nothing) {
    for (int trial = 0; trial < 40; trial++) {
        grid g = {.seed = (uint64_t)trial, .msh = trial % 2};
        char *text;
        size_t size;
        FILE *out = open_memstream(&text, &size);
        (void)fprintf(
            out, g.msh ? "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n" : "** %d\n*Node\n",
            NODES + SPARE);
        write_nodes(&g, out);
        if (g.msh)
            (void)fprintf(out, "$EndNodes\n$Elements\n%d\n", SQUARES * 3 / 2);
        write_cells(&g, out);
        (void)fputs(g.msh ? "$EndElements\n" : "", out);
        (void)fclose(out);
        const reading *result = read_text(text);
        free(text);
        expect_mesh(result, 2, NODES, SQUARES * 3 / 2, SQUARES);
        cr_assert_eq(group_named(result, "surface_3")->cells.count, SQUARES);
        cr_assert_eq(group_named(result, "surface_4")->cells.count, SQUARES / 2);
        cr_assert_eq(result->warnings.count, 0);
    }
}
