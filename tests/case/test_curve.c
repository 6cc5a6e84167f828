#include "case/fixture.h"
#include "case/limits.h"

#include <unistd.h>

static sb_status with_curve_file(const char *content, sb_case **spec, sb_error *error) {
    char path[] = "/tmp/shearband-curve-XXXXXX", set[96];
    const int file = mkstemp(path);
    cr_assert_eq(write(file, content, strlen(content)), (ssize_t)strlen(content));
    close(file);
    (void)snprintf(set, sizeof set, "stages.load.boundary.top.curve=%s", path);
    const sb_status status = try_case(SMALL_CASE, SET(set), spec, error);
    unlink(path);
    return status;
}

static void expect_the_curve(const sb_case *spec, const char *source) {
    const sb_curve *curve = &spec->stages[0].boundaries[0].curve;
    cr_assert_eq(curve->count, 3, "%s", source);
    cr_expect(curve->time[0] == 0 && curve->time[1] == 0.25 && curve->time[2] == 1, "%s", source);
    cr_expect(curve->factor[0] == 0 && curve->factor[1] == 1.5 && curve->factor[2] == -2, "%s",
              source);
}

Test(curve, it_is_linear_between_points_and_level_beyond) {
    const sb_curve curve = {4, (double[]){1, 2, 4, 8}, (double[]){5, 7, 3, 4}, {0}};
    static const double expected[][2] = {{-9, 5},  {1, 5},   {1.5, 6}, {2, 7},
                                         {3.5, 4}, {6, 3.5}, {8, 4},   {99, 4}};
    for (size_t i = 0; i < COUNT(expected); i++)
        cr_expect_eq(sb_curve_at(&curve, expected[i][0]), expected[i][1]);
}

Test(curve, spreadsheets_forms_give_the_same_curve_and_are_saved_inline) {
    static const char *const files[] = {
        "0,0\n0.25,1.5\n1,-2",
        "\xEF\xBB\xBFtime,factor\r\n0,0\r\n\r\n0.25, 1.5\r\n1,-2.0E+00\r\n,\r\n",
        "sep=;\rZeit;Gr\xF6\xDF\x65\r0;0\r0,25;1,5\r;\r1;-2\r",
        "Load test 3\n\nt\tf\n0\t0\t\n0,25\t1,5\t\n1\t\u22122\t\n",
        "\"time, total\",\"f\"\n\"0\",\"0\"\n\"0,25\",\"1,5\"\n\"1\",\"-2\"\n",
        "# from a logger\n  0   0\n  0.25   1.5\n  1  -2\n",
        ",time,factor\n,0,0\n,0.25,1.5\n,1,-2\n",
        "time (ms),factor\n0,0\n250,1.5\n1000,-2\n",
        "time,factor\nms,-\n0,0\n250,1.5\n1000,-2\n",
        "# time (ms) factor\n0 0\n#100 7\n250 1.5\n1000 -2\n",
        "time in ms;f;note\n0;0;start\n250;1,5\n1000;-2;the end\n",
        "factor,Time\n0,0\n1.5,0.25\n-2,1\n"};
    for (size_t i = 0; i < COUNT(files); i++) {
        sb_case *spec = NULL;
        sb_error error;
        const sb_status status = with_curve_file(files[i], &spec, &error);
        cr_assert_eq(status, SB_OK, "%s: %s", files[i], error.message);
        expect_the_curve(spec, files[i]);
        char *text = sb_case_text(spec);
        sb_case *again = accepted(text, AS_IT_IS);
        expect_the_curve(again, text);
        free(text);
        sb_case_free(again);
        sb_case_free(spec);
    }
}

Test(curve, a_doubtful_file_is_refused_with_its_line) {
    char *too_long = repeated("", "0,0\n", SB_MAX_CURVE_POINTS + 1, "");
    const char *const files[][2] = {
        {"time,factor\n", "found no rows"},
        {"0,0\n0,25,1,5\n", ":2: expected two values"},
        {"0;0\n0,5\n1;1\n", ":2: expected two values"},
        {"O,0\n0.5,1\n1,1\n", ":1: \"O\" is not a plain number"},
        {"t,f\n#DIV/0!,0\n0.5,1\n1,1\n", ":2: \"#DIV/0!\" is not a plain number"},
        {"0,0\n1,50%\n", ":2: \"50%\" is not a plain number"},
        {"0,0\n1,1\nTotal,1\n", ":3: \"Total\""},
        {"0,0\n1,\"1,250\"\n", ":2: the comma in a number could be"},
        {"0;0.5\n1;1,250\n", ":2: a number has a comma here but a point on line 1"},
        {"t,f\n0,0\n0.5,1\n0.4,1\n", ":4: stages.load.boundary.top.curve: times must rise"},
        {too_long, "at most 100000 points"}};
    for (size_t i = 0; i < COUNT(files); i++) {
        sb_case *spec = NULL;
        sb_error error = {"(accepted)"};
        cr_expect_eq(with_curve_file(files[i][0], &spec, &error), SB_BAD_INPUT);
        expect_in(error.message, files[i][1]);
    }
    free(too_long);
    expect_refusal(SMALL_CASE, SET("stages.load.boundary.top.curve=absent.csv"),
                   "absent.csv: cannot read it");
}
