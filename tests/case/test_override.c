#include "case/fixture.h"

Test(override, quotes_are_optional) {
    static const char *const sizes[] = {"mesh.size=1 mm", "mesh.size=\"1 mm\"", "mesh.size = 1e-3",
                                        "mesh={box=([0,0],[1 m,\"2 m\"]); size=1 mm;};"};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        sb_case *spec = accepted(SMALL_CASE, SET(sizes[i], "title=(a) x=1; #2"));
        cr_expect(spec->mesh.size == 0.001 && spec->mesh.points.at[1].at[1] == 2);
        cr_expect_str_eq(spec->title, "(a) x=1; #2");
        sb_case_free(spec);
    }
}

Test(override, it_adds_what_the_file_lacks) {
    sb_case *spec =
        accepted(SMALL_CASE, SET("initial.stress.0.xx=-1 kPa", "output.probes.a.at=[0, 1]",
                                 "output.probes.b.at=[1, 1]", "regions.weak.line=([0,0],[1,1])",
                                 "initial.cracks=[weak, xmin]", "stages.load.water.pressure=5"));
    cr_expect_eq(spec->initial.stresses[0].component[SB_XX].constant, -1000);
    cr_expect_str_eq(spec->output.probes[1].name, "b");
    cr_expect_eq(spec->regions[0].shape, SB_LINE);
    cr_expect_str_eq(spec->initial.cracks[1].name, "xmin");
    cr_expect(spec->stages[0].water.given && !spec->water.given);
    sb_case_free(spec);
}

Test(override, it_flows_through_like_and_replaces_a_rival) {
    sb_case *spec = accepted(SMALL_CASE, SET("materials.1={name=clay.v2; like=clay}",
                                             "materials.clay.young_modulus=3e7",
                                             "materials.clay.v2.cohesion=5e4"));
    for (int i = 0; i < 2; i++) {
        const sb_material *material = &spec->materials[i];
        cr_expect(material->young_modulus.constant == 3e7 && !material->shear_modulus.given);
        cr_expect_eq(material->cohesion.constant, i == 0 ? 4e4 : 5e4);
    }
    sb_case_free(spec);
}

Test(override, entries_go_by_name_or_index) {
    sb_case *spec = accepted(SMALL_CASE, SET("boundary=({on=xmin; uy=0}, {on=xmin; pressure=1})",
                                             "boundary.xmin.pressure=7", "boundary.0.uy=2",
                                             "stages.0.boundary.top.uy=3", "mesh.box.1.0=4"));
    cr_expect_eq(spec->boundaries[1].pressure.constant, 7);
    cr_expect_eq(spec->boundaries[0].displacement[1].constant, 2);
    cr_expect_eq(spec->stages[0].boundaries[0].displacement[1].constant, 3);
    cr_expect_eq(spec->mesh.points.at[1].at[0], 4);
    sb_case_free(spec);
}

Test(override, unset_removes_a_key_or_an_entry) {
    sb_case *spec = accepted(
        SMALL_CASE, SET("mesh.file=/a.msh", "mesh.size=unset", "stages.load.boundary.top=unset"));
    cr_expect(spec->mesh.source == SB_MESH_FILE && spec->mesh.scale == 1);
    cr_expect_eq(spec->stages[0].boundary_count, 0);
    sb_case_free(spec);
}

Test(override, mistakes_name_the_override) {
    static const mistake mistakes[] = {
        {"--set: expected KEY=VALUE", {"mesh.size"}},
        {"--set: mesh.size: the value is empty", {"mesh.size="}},
        {"--set: mesh.szie: unknown key \"szie\"; did you mean size?", {"mesh.szie=1"}},
        {"--set: mesh.size: -1 is out of range", {"mesh.size=-1"}},
        {"no entry \"caly\"; did you mean clay?", {"materials.caly.cohesion=1"}},
        {"no entry \"2\"", {"stages.2.type=dynamic"}},
        {"no entry \"seed\"", {"regions.seed.radius=1"}},
        {"has no part \"2\"", {"mesh.box.2=[1,1]"}},
        {"cannot be unset", {"mesh.cell=unset"}},
        {"--set: gravity: a bracket opened here", {"gravity=[0, 1"}},
        {"expected the end of the value", {"gravity=[0, 1]; title=a"}},
        {"use the index", {"boundary=({on=xmin; uy=0}, {on=xmin; ux=1})", "boundary.xmin.on=all"}}};
    expect_refusals(mistakes, COUNT(mistakes));
}
