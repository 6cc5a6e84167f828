#include "base/suggest.h"

#include <criterion/criterion.h>

static const char *const KNOWN[] = {"ux", "size", "poisson_ratio"};

Test(suggest, only_a_close_name_is_offered) {
    static const char *const examples[][2] = {
        {"szie", "did you mean size? Known: ux, size, poisson_ratio"},
        {"UX", "did you mean ux? Known: ux, size, poisson_ratio"},
        {"poisson", "did you mean poisson_ratio? Known: ux, size, poisson_ratio"},
        {"colour", "Known: ux, size, poisson_ratio"}};
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        char hint[128];
        sb_suggest(examples[i][0], 3, KNOWN, hint, sizeof hint);
        cr_expect_str_eq(hint, examples[i][1]);
    }
}

Test(suggest, a_long_list_is_cut_between_names) {
    char hint[28];
    sb_suggest("colour", 3, KNOWN, hint, sizeof hint);
    cr_expect_str_eq(hint, "Known: ux, size, ...");
}
