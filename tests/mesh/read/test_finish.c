/* The repairs and checks that all formats share, through the format that is shortest to write. */
#include "mesh/read/reading.h"

#include <criterion/criterion.h>

#define SQUARE "*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n"
#define CUBE "*Node\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
#define TRIS "*Element,type=CPE3\n"
#define QUADS "*Element,type=CPE4\n"
#define TETS "*Element,type=C3D4\n"
#define HEXES "*Element,type=C3D8\n"

Test(finish, cells_of_each_type_are_turned_the_right_way) {
    expect_mesh(read_text(SQUARE TRIS "1,1,2,3\n2,1,4,3\n"), 2, 4, 2, 1);
    expect_mesh(read_text(SQUARE QUADS "1,4,3,2,1\n"), 2, 4, 1, 1);
    expect_mesh(read_text(CUBE TETS "1,1,4,2,5\n"), 3, 4, 1, 1.0 / 6);
    expect_mesh(read_text(CUBE HEXES "1,5,6,7,8,1,2,3,4\n"), 3, 8, 1, 1);
}

Test(finish, a_duplicate_cell_is_dropped_and_its_groups_kept) {
    const reading *result = read_text(SQUARE TRIS "5,1,2,3\n6,1,3,4\n7,3,2,1\n*Elset,elset=A\n7\n");
    expect_mesh(result, 2, 4, 2, 1);
    expect_warning(result, "dropped 1 duplicate cell");
    cr_assert_eq(sb_cell_label(&result->mesh, group_named(result, "A")->cells.at[0]), 5);
}

Test(finish, a_group_off_the_mesh_gets_a_notice) {
    const reading *result = read_text(SQUARE TRIS "1,1,2,3\n*Nset,nset=Loose\n4\n");
    expect_mesh(result, 2, 3, 1, 0.5);
    expect_group(result, "Loose", 0, 0, 0);
    expect_warning(result, "\"Loose\" has nodes that are not a corner of any cell");
}

Test(finish, z_may_be_offset_but_not_tilted) {
    expect_mesh(
        read_text("*Node\n1,0,0,7\n2,1,0,7\n3,0,1,7.0000000001\n4,0,0,99\n" TRIS "1,1,2,3\n"), 2, 3,
        1, 0.5);
    expect_refusal(read_text("*Node\n1,0,0,7\n2,1,0,7\n3,0,1,7.001\n" TRIS "1,1,2,3\n"),
                   "tilted or curved surface, with z from 7 to 7.001");
    expect_refusal(read_text(CUBE QUADS "1,1,2,6,5\n"), "x-y plane");
}

Test(finish, a_cell_folded_over_its_neighbours_is_refused) {
    /* The hub of four triangles has been pulled through the right edge. */
    expect_refusal(read_text(SQUARE "5,1.2,.5\n" TRIS "11,1,2,5\n12,2,3,5\n13,3,4,5\n14,4,1,5\n"),
                   "mesh:9: cell 12 is inverted: it is folded over its neighbour");
    expect_refusal(read_text(CUBE "9,.1,.1,.1\n" TETS "1,1,2,4,5\n2,2,4,5,9\n"),
                   "cell 2 is inverted: it is folded over its neighbour, cell 1");
    expect_refusal(read_text(CUBE "9,0,0,.5\n10,1,0,.5\n11,1,1,.5\n12,0,1,.5\n" HEXES
                                  "1,1,2,3,4,5,6,7,8\n2,5,6,7,8,9,10,11,12\n"),
                   "cell 2 is inverted");
}

Test(finish, crossed_and_twisted_cells_are_refused) {
    expect_refusal(read_text(SQUARE QUADS "9,1,2,4,3\n"),
                   "mesh:7: cell 9 is inverted: its edges cross");
    expect_refusal(read_text(SQUARE "5,3,1\n" QUADS "9,1,2,4,5\n"),
                   "cell 9 is inverted: its edges cross");
    expect_refusal(read_text(CUBE HEXES "9,1,2,3,4,5,6,8,7\n"), "cell 9 is inverted");
    expect_refusal(read_text(CUBE HEXES "9,1,2,3,4,5,8,7,6\n"), "cell 9 is inverted");
    expect_refusal(read_text(CUBE HEXES "9,1,2,3,4,7,8,5,6\n"), "cell 9 is inverted");
}

Test(finish, degenerate_cells_are_refused_and_thin_ones_are_not) {
    expect_refusal(read_text(SQUARE QUADS "9,1,2,3,3\n"),
                   "cell 9 is degenerate: two of its corners");
    expect_refusal(read_text(SQUARE "5,2,0\n" TRIS "9,1,2,5\n"),
                   "cell 9 is degenerate: it has no area");
    expect_refusal(read_text(CUBE TETS "9,1,2,3,4\n"), "cell 9 is degenerate: it has no volume");
    expect_mesh(read_text("*Node\n1,0,0\n2,1e-6,0\n3,0,1e-12\n" TRIS "1,1,2,3\n"), 2, 3, 1,
                0.5e-18);
}

Test(finish, a_concave_cell_gets_a_notice) {
    const reading *result = read_text(SQUARE "5,.25,.25\n" QUADS "9,1,2,5,4\n");
    expect_mesh(result, 2, 4, 1, 0.25);
    expect_warning(result, "cell 9 is concave");
}
