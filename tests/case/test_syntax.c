#include "case/fixture.h"
#include "case/limits.h"

Test(syntax, a_large_integer_keeps_its_value) {
    sb_case *spec =
        accepted(SMALL_CASE "water = { pressure = 70000000000; unit_weight = 010L; };", AS_IT_IS);
    cr_expect(spec->water.pressure.constant == 7e10 && spec->water.unit_weight == 10);
    sb_case_free(spec);
}

Test(syntax, lists_may_mix_nest_and_end_in_a_comma) {
    static const char *const texts[] = {
        SMALL_CASE "water = { table = [[0, 0.5], [1, \"2 mm\"]]; };",
        SMALL_CASE "water = { table = ([0, .5,], (+1., 2e-3),); }; # no line end",
        SMALL_CASE "water:{table/* ; */=([0,5E-1],// ]\n[1,\"2mm\"])};;",
        SMALL_CASE "water\u00A0= { unit_weight = 1 table = ([0, 0.5], [1, 0.002]), }"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        sb_case *spec = accepted(texts[i], AS_IT_IS);
        const sb_vector *at = spec->water.table.at;
        cr_expect(at[0].at[1] == 0.5 && at[1].at[0] == 1 && at[1].at[1] == 0.002);
        sb_case_free(spec);
    }
}

Test(syntax, strings_keep_comment_marks_and_join_outside_lists) {
    sb_case *spec = accepted(SMALL_CASE "title = \"a # /* \\\"b\\\" \"\n \"\\\\ 1,5\";", AS_IT_IS);
    cr_expect_str_eq(spec->title, "a # /* \"b\" \\ 1,5");
    sb_case_free(spec);
}

Test(syntax, typing_mistakes_get_their_line_and_cause) {
    static const char *const mistakes[][2] = {
        {SMALL_CASE "/* gravity\n\n", "case.cfg:4: this /* comment is never closed"},
        {SMALL_CASE "title = \"a;\nx = \"b\";", "case.cfg:4: title: a quote is not closed"},
        {SMALL_CASE "water = {\npressure = 1;\n", "case.cfg:4: a bracket opened here is never"},
        {SMALL_CASE "gravity = [0,\n1);", "case.cfg:5: found ), but the bracket opened on line 4"},
        {SMALL_CASE "};", "case.cfg:4: this } closes nothing"},
        {SMALL_CASE "x = .;", "case.cfg:4: x: expected a number"},
        {SMALL_CASE "water = { pressure = 1e999; };", "4: water.pressure: 1e999 is too large"},
        {SMALL_CASE "initial = { cracks = [\"x\" \"y\"]; };", "expected a comma"},
        {SMALL_CASE "gravity = [0 -9.81];", "put commas between"},
        {SMALL_CASE "nu = 0,3;", "case.cfg:4: nu: cannot read '0,3': write a decimal point"},
        {SMALL_CASE "gravity = [0,5, 1,5];", "found 4; write decimal points, not decimal commas"},
        {SMALL_CASE "x = 1d7;", "Fortran"},
        {SMALL_CASE "x = 210 GPa;", "a number with a unit goes in quotes"},
        {SMALL_CASE "x = 1 000;", "thousands"},
        {SMALL_CASE "x = 2 * 3;", "formula"},
        {SMALL_CASE "x = \u22125;", "Unicode minus"},
        {SMALL_CASE "x = \u201Ca\u201D;", "curly quotes"},
        {SMALL_CASE "x = 'a';", "double quotes"},
        {SMALL_CASE "x = quad;", "text in double quotes, but found 'quad'"},
        {SMALL_CASE "x = \"C:\\new\\tri.msh\";", "forward slashes"},
        {SMALL_CASE "@include \"other.cfg\"", "case.cfg:4: @include is not supported"},
        {SMALL_CASE "mesh.size = 1;", "groups nest"},
        {SMALL_CASE "\ntitle = \"a\";\ntitle = \"b\";", "case.cfg:6: a key is set twice"},
        {SMALL_CASE "/*\n\n*/ titel = \"a\";",
         "6: titel: unknown key \"titel\"; did you mean title?"},
        {SMALL_CASE "boundary = { on = \"xmin\"; };", "expected a list of groups"},
        {"", "case.cfg: mesh is missing"}};
    for (size_t i = 0; i < COUNT(mistakes); i++)
        expect_refusal(mistakes[i][0], AS_IT_IS, mistakes[i][1]);
}

Test(syntax, a_windows_file_keeps_its_line_numbers) {
    expect_refusal("# \xB0\r\n\r\nmesh = 1;\r\n", AS_IT_IS, "case.cfg:3: mesh: expected a group");
}

Test(syntax, input_past_a_limit_is_refused) {
    static const struct {
        const char *start, *piece;
        size_t times;
        const char *end, *message;
    } excesses[] = {
        {"x = ", "(", 100000, "", "nest at most 16 deep"},
        {"x = [", "1,", SB_MAX_VALUES, "];", "at most 1000000 values"},
        {"", "x = 1;", SB_MAX_ENTRIES + 1, "", "at most 1000 keys"},
        {SMALL_CASE "boundary = (", "{},", SB_MAX_ENTRIES + 1, ");", "at most 1000 entries"},
        {SMALL_CASE "water={table=(", "[0,0],", SB_MAX_POINTS + 1, ")}", "at most 10000 entries"},
        {SMALL_CASE "water={pressure={formula=\"", "x+", 750, "x\"}}", "at most 1500 characters"},
        {"", "################", SB_MAX_CASE_BYTES / 16, "#", "too large"}};
    for (size_t i = 0; i < COUNT(excesses); i++) {
        char *text =
            repeated(excesses[i].start, excesses[i].piece, excesses[i].times, excesses[i].end);
        expect_refusal(text, AS_IT_IS, excesses[i].message);
        free(text);
    }
}
