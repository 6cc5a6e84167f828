#include "case/fixture.h"

#define CLAY "materials.clay."
#define TOP "stages.load.boundary.top."

Test(checks, mistakes_in_the_mesh_and_regions) {
    static const mistake mistakes[] = {
        {"add one of box, polygon, file", {"mesh.box=unset"}},
        {"give box or file, not both", {"mesh={box=([0,0],[1,1]); file=a.msh}"}},
        {"case.cfg:1: mesh: size is missing", {"mesh.size=unset"}},
        {"mesh.size: this key goes only with box, polygon", {"mesh.file=a.msh"}},
        {"goes only with file", {"mesh.scale=2"}},
        {"goes only with polygon", {"mesh.extrude=2"}},
        {"the mesh is 2D, so its cells are quad or tri", {"mesh.cell=hex"}},
        {"did you mean quad?", {"mesh.cell=quads"}},
        {"whole number", {"mesh.subdivide=2.7"}},
        {"no extent along y", {"mesh.box=([0,1],[1,1])"}},
        {"two opposite corners", {"mesh.box=([0,1])"}},
        {"2D and 3D points are mixed", {"mesh.box=([0,0],[1,1,1])"}},
        {"no area", {"mesh.polygon=([0,0],[1,1],[2,2])"}},
        {"at least 3 different", {"mesh.polygon=([0,0],[1,1],[0,0])"}},
        {"crosses itself", {"regions.a.polygon=([0,0],[1,0],[0,1],[1,1])"}},
        {"needs a radius", {"regions.a.circle=[0,0]"}},
        {"goes only with circle, sphere, line", {"regions.a={point=[0,0]; radius=1}"}},
        {"2 different points", {"regions.a.line=([1,1],[1,1])"}},
        {"built in", {"regions.xmin.point=[0,0]"}},
        {"did you mean ymax?", {TOP "on=ymx"}},
        {"unknown region \"zmin\"", {"initial.cracks=zmin"}},
        {"x must rise", {"water.table=([1,0],[0,1])"}},
        {"add one of table, pressure", {"water.unit_weight=1e4"}}};
    expect_refusals(mistakes, COUNT(mistakes));
}

Test(checks, mistakes_in_materials) {
    static const mistake mistakes[] = {
        {"above -1 and below 0.5", {CLAY "poisson_ratio=0.5"}},
        {"below 90 degrees", {CLAY "friction_angle=90"}},
        {"above the peak; lower it, or raise cohesion", {CLAY "residual_cohesion=41 kPa"}},
        {"raise friction_angle", {CLAY "residual_friction_angle=21"}},
        {"no strength", {CLAY "cohesion=0", CLAY "friction_angle=0"}},
        {"case.cfg:2: materials.clay: cohesion is missing", {CLAY "cohesion=unset"}},
        {"fracture_energy (or slip_weakening_distance) is", {CLAY "fracture_energy=unset"}},
        {"length_scale is missing", {CLAY "length_scale=unset"}},
        {"needs softening = \"linear\"",
         {CLAY "slip_weakening_distance=1", CLAY "softening=lorentz"}},
        {"add one of young_modulus, shear_modulus", {CLAY "shear_modulus=unset"}},
        {"gravity needs it", {"gravity=[0,-9.81]"}},
        {"a dynamic stage needs it", {"stages.load.type=dynamic", "stages.load.duration=1"}},
        {"no direction", {CLAY "plane_normal=[0,0]"}},
        {"did you mean clay?", {"materials.b={like=cley}"}},
        {"cycle", {CLAY "like=clay"}},
        {"cycle", {"materials.b={like=clay}", CLAY "like=b"}},
        {"two entries are named \"clay\"", {"materials.1={name=clay; like=clay}"}},
        {"expected true or false", {CLAY "elastic=1"}},
        {"the list is empty", {"materials=()"}}};
    expect_refusals(mistakes, COUNT(mistakes));
}

Test(checks, mistakes_in_stages_and_boundaries) {
    static const mistake mistakes[] = {
        {"goes only with dynamic", {"stages.load.duration=1"}},
        {"goes only with equilibrium", {"stages.load.reset_displacement=true"}},
        {"duration is missing", {"stages.load.type=dynamic"}},
        {"goes only with equilibrium, quasi", {"stages.load={type=dynamic; tolerance=0.01}"}},
        {"at most 0.1", {"stages.load.tolerance=0.5"}},
        {"sets nothing", {TOP "uy=unset"}},
        {"only with rigid", {TOP "about=[0,0]"}},
        {"both rigid and absorbing", {TOP "rigid=true", TOP "absorbing=true"}},
        {"nothing to scale", {"boundary=({on=xmin; rigid=true; curve=([0,0],[1,1])})"}},
        {"runs from 0 to 1", {TOP "curve=([0,0],[2,1])"}},
        {"times must rise", {TOP "curve=([0,0],[0,1])"}},
        {"at least two points", {TOP "curve=([0,0])"}},
        {"two entries are named", {"boundary=({on=xmin; ux=0}, {name=xmin; on=xmax; ux=0})"}},
        {"columns would clash", {"output.probes.top.at=[0,0]"}},
        {"cannot label results", {TOP "name==SUM(A1)"}},
        {"cannot label results", {TOP "name=-a"}},
        {"cannot label results", {"stages.load.name=a,b"}},
        {"cannot label results", {CLAY "name=\"\""}},
        {"give a name", {"mesh={file=a.msh}", "boundary=({on=a/b; ux=0})"}}};
    expect_refusals(mistakes, COUNT(mistakes));
}

Test(checks, every_vector_has_the_case_s_dimension) {
    static const mistake mistakes[] = {
        {"gravity: this is 3D, but the mesh makes the case 2D", {"gravity=[0,0,0]"}},
        {"uz: this is 3D", {TOP "uz=0"}},
        {"traction: this is 3D", {TOP "traction=[0,0,1]"}},
        {"zx: this is 3D", {"initial.stress.0.zx=1"}},
        {"sphere: this is 3D", {"regions.a={sphere=[0,0,0]; radius=1}"}},
        {"point: this is 2D", {"mesh.box=([0,0,0],[1,1,1])", "regions.a.point=[0,0]"}},
        {"use circle", {"mesh.box=([0,0,0],[1,1,1])", "regions.a={sphere=[0,0]; radius=1}"}},
        {"but gravity makes the case 3D",
         {"mesh={file=a.msh}", "gravity=[0,0,0]", "output.probes.a.at=[0,0]"}}};
    expect_refusals(mistakes, COUNT(mistakes));
}

Test(checks, strength_keys_are_needed_only_where_they_act) {
    sb_case_free(accepted(SMALL_CASE, SET(CLAY "softening=none", CLAY "fracture_energy=unset",
                                          CLAY "length_scale=unset")));
    sb_case_free(accepted(SMALL_CASE, SET("materials=({young_modulus=1; poisson_ratio=0; "
                                          "elastic=true; density=1})")));
}

Test(checks, doubtful_values_draw_a_warning) {
    static const char *const doubts[][2] = {
        {CLAY "shear_modulus=10", "pascals"},
        {CLAY "friction_angle=0.35", "radians"},
        {CLAY "plane_normal=[0,1]", "no effect"},
        {TOP "absorbing=true", "no stage is dynamic"},
        {"mesh.refine=({region=xmin; size=1})", "refines nothing"}};
    for (size_t i = 0; i < COUNT(doubts); i++) {
        sb_case *spec = accepted(SMALL_CASE, SET(doubts[i][0]));
        cr_expect_eq(spec->warnings.count, 1);
        expect_in(spec->warnings.text[0], doubts[i][1]);
        sb_case_free(spec);
    }
}
