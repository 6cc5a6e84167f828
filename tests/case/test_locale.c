#include "case/fixture.h"

#include <locale.h>

/* Few machines have a locale with decimal commas installed, so this compiles one. */
static bool use_decimal_commas(void) {
    char folder[] = "/tmp/shearband-locale-XXXXXX", command[256];
    cr_assert_not_null(mkdtemp(folder));
    (void)snprintf(command, sizeof command,
                   "printf 'LC_NUMERIC\\ndecimal_point \",\"\\nthousands_sep \".\"\\ngrouping 3\\n"
                   "END LC_NUMERIC\\n' | localedef -c %s/commas >/dev/null 2>&1",
                   folder);
    const bool ran = system(command) != -1;
    setenv("LOCPATH", folder, 1);
    const bool in_use = ran && setlocale(LC_NUMERIC, "commas");
    (void)snprintf(command, sizeof command, "rm -r %s", folder);
    cr_expect_eq(system(command), 0);
    return in_use;
}

Test(locale, a_host_program_s_decimal_commas_change_nothing) {
    if (!use_decimal_commas())
        cr_skip_test("localedef cannot compile a locale here");
    sb_case *spec = accepted(SMALL_CASE, SET("mesh.size=1.5 in", "water.pressure.formula=0.5*x"));
    double pressure = 0;
    sb_error error;
    cr_assert_eq(sb_field_at(&spec->water.pressure, (const double[3]){3}, &pressure, &error),
                 SB_OK);
    cr_expect(spec->mesh.size == 0.0381 && pressure == 1.5);
    cr_expect_eq(spec->materials[0].poisson_ratio.constant, 0.3);
    char *keys = sb_keys_text(false);
    expect_in(keys, "below 0.5");
    cr_expect_str_eq(localeconv()->decimal_point, ",");
    free(keys);
    sb_case_free(spec);
}
