#include "case/fixture.h"
#include "support/commas.h"

Test(locale, a_host_program_s_decimal_commas_change_nothing) {
    use_decimal_commas();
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
