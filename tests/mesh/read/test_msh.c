#include "mesh/read/reading.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define PLATE_2 SEEDS "msh/plate-2.2.msh"
#define PLATE_4 SEEDS "msh/plate-4.1.msh"

/* What fixtures/plate.geo describes. */
static void expect_plate(const reading *result) {
    expect_mesh(result, 2, 6, 3, 2);
    cr_assert_eq(result->mesh.block_count, 2);
    cr_assert_eq(result->mesh.group_count, 4);
    expect_group(result, "soil", 3, 0, 6);
    expect_group(result, "soft clay", 2, 0, 4);
    expect_centre(result, "soft clay", 1.5, 0.5, 0);
    expect_group(result, "fixed", 0, 2, 4);
    expect_centre(result, "fixed", 1.25, 0.25, 0);
    expect_group(result, "curve_7", 0, 1, 2);
    expect_centre(result, "curve_7", 2, 0.5, 0);
}

Test(msh, every_version_gives_the_same_plate) {
    const char *paths[] = {
        PLATE_2, SEEDS "msh/plate-2.2-binary.msh", SEEDS "msh/plate-4.0.msh",
        PLATE_4, SEEDS "msh/plate-4.1-binary.msh", SEEDS "msh/plate-4.1-partitioned.msh"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        const reading *result = read_path(paths[i]);
        expect_plate(result);
        cr_assert_eq(result->warnings.count, 0);
    }
}

Test(msh, second_order_cells_with_parametric_nodes_are_reduced) {
    const char *paths[] = {SEEDS "msh/plate-2.2-order-2.msh", SEEDS "msh/plate-4.1-order-2.msh"};
    for (int i = 0; i < 2; i++) {
        const reading *result = read_path(paths[i]);
        expect_plate(result);
        expect_warning(result, "reduced 3 cells of second order");
    }
}

Test(msh, in_3d_surfaces_are_faces_and_curves_are_nodes) {
    const reading *result = read_path(SEEDS "msh/solids.msh");
    expect_mesh(result, 3, 9, 2, 1 + 1.0 / 6);
    expect_group(result, "surface_1", 0, 1, 4);
    expect_group(result, "curve_1", 0, 0, 2);
    expect_group(result, "volume_2", 1, 0, 4);
}

/* Writes the numbers in `values` as the letters of `layout` say: i int, z size, d double. */
static void put(FILE *out, bool swapped, int size_width, const char *layout, const double *values) {
    for (; *layout; layout++, values++) {
        const int32_t narrow = (int32_t)*values;
        const int64_t wide = (int64_t)*values;
        const int width = *layout == 'i' ? 4 : *layout == 'z' ? size_width : 8;
        const char *bytes = *layout == 'd' ? (const char *)values
                            : width == 4   ? (const char *)&narrow
                                           : (const char *)&wide;
        for (int i = 0; i < width; i++)
            (void)fputc(bytes[swapped ? width - 1 - i : i], out);
    }
}

static void expect_binary_triangle(bool version_4_0, bool swapped, int width) {
    char *bytes;
    size_t size;
    FILE *out = open_memstream(&bytes, &size);
    (void)fprintf(out, "$MeshFormat\n%s 1 %d\n", version_4_0 ? "4" : "4.1", width);
    put(out, swapped, width, "i", (double[]){1});
    (void)fputs(
        "\n$EndMeshFormat\n$PhysicalNames\n1\n2 9 \"gr\xE8s\"\n$EndPhysicalNames\n$Entities\n",
        out);
    put(out, swapped, width, "zzzziddddddziz",
        (double[]){0, 0, 1, 0, 5, 0, 0, 0, 3, 2, 0, 1, -9, 0});
    (void)fputs("\n$EndEntities\n$Nodes\n", out);
    if (version_4_0)
        put(out, swapped, width, "zziiizidddidddiddd",
            (double[]){1, 3, 5, 2, 0, 3, 4, 0, 0, 0, 6, 3, 0, 0, 8, 0, 2, 0});
    else
        put(out, swapped, width, "zzzziiizzzzddddddddd",
            (double[]){1, 3, 4, 8, 2, 5, 0, 3, 4, 6, 8, 0, 0, 0, 3, 0, 0, 0, 2, 0});
    (void)fputs("\n$EndNodes\n$Elements\n", out);
    if (version_4_0)
        put(out, swapped, width, "zziiiziiii", (double[]){1, 1, 5, 2, 2, 1, 77, 4, 6, 8});
    else
        put(out, swapped, width, "zzzziiizzzzz", (double[]){1, 1, 77, 77, 2, 5, 2, 1, 77, 4, 6, 8});
    (void)fputs("\n$EndElements\n", out);
    (void)fclose(out);
    const reading *result = read_bytes(bytes, size);
    free(bytes);
    expect_mesh(result, 2, 3, 1, 3);
    expect_group(result, "grès", 1, 0, 3);
    cr_assert_eq(sb_cell_label(&result->mesh, 0), 77);
}

Test(msh, binary_in_either_byte_order_and_word_size) {
    for (int swapped = 0; swapped < 2; swapped++) {
        expect_binary_triangle(true, swapped, 8);
        expect_binary_triangle(false, swapped, 8);
        expect_binary_triangle(false, swapped, 4);
    }
}

Test(msh, other_sections_and_stray_text_are_passed_over) {
    expect_plate(
        read_edited(PLATE_4, "$Nodes", "a note\n$NodeData\n$Nodes 1 x\n$EndNodeData\n$Nodes"));
    expect_plate(read_edited(PLATE_2, "$MeshFormat", "$Comments\nmine\n$EndComments\n$MeshFormat"));
}

Test(msh, a_billion_nodes_or_elements_are_refused_from_the_header) {
    expect_refusal(read_edited(PLATE_2, "$Nodes\n6", "$Nodes\n1000000000"),
                   "mesh:12: the file claims 1000000000 nodes");
    expect_refusal(read_text("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Elements\n0 1000000000 1 9\n"),
                   "mesh:5: the file claims 1000000000 elements");
}

Test(msh, mistakes_name_their_line) {
    static const char *const CASES[][3] = {
        {"2.2 0 8", "3 0 8", "mesh:2: MSH version 3 is not supported"},
        {"2 1 0 0", "2 1,5 0 0",
         "mesh:7: expected a number but found \"1,5\"; write a decimal point"},
        {"2 1 0 0", "2 nan 0 0", "mesh:7: node 2 has the coordinate nan"},
        {"2 1 0 0", "1 1 0 0", "mesh:7: node 1 is defined twice"},
        {"$Nodes\n9", "$Nodes\n8", "mesh:14: expected the end of the section but found \"9\""},
        {"$Nodes\n9", "$Nodes\n10", "mesh:15: expected a whole number but found \"$EndNodes\""},
        {"5 8 6 9", "5 8 6 19", "mesh:21: element 4 uses node 19, which is not defined"},
        {"5 8 6 9", "5 8 6 9 1", "mesh:21: expected the end of the line"},
        {"5 6 7 8\n", "5 6 7\n", "mesh:20: element 3 needs 8 nodes"},
        {"4 4 2", "4 6 2", "mesh:21: cell 4 has an unsupported type (Gmsh type 6, a prism)"},
        {"$EndElements\n", "", "ends in the middle of a section"},
        {"$EndElements\n", "$EndElements\n$PhysicalNames\n0\n", "$PhysicalNames comes too late"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        expect_refusal(read_edited(SEEDS "msh/solids.msh", CASES[i][0], CASES[i][1]), CASES[i][2]);
}

Test(msh, a_binary_file_names_the_byte) {
    size_t size;
    const char *bytes = content_of(SEEDS "msh/plate-4.1-binary.msh", &size);
    expect_refusal(read_bytes(bytes, 22), "mesh: byte 20: the file ends");
}

Test(msh, a_file_without_cells_points_to_physical_groups) {
    expect_refusal(read_text("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"), "no nodes and no cells");
    const reading *result =
        read_text("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
                  "$Elements\n1\n1 1 0 1 2\n$EndElements\n");
    expect_refusal(result, "only points and lines");
    expect_refusal(result, "Physical Surface");
}
