/* The locale of a host program that writes decimal commas. */
#ifndef TESTS_SUPPORT_COMMAS_H
#define TESTS_SUPPORT_COMMAS_H

#include <criterion/criterion.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* Few machines have such a locale installed, so this compiles one, or skips the test. */
static inline void use_decimal_commas(void) {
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
    if (!in_use)
        cr_skip_test("localedef cannot compile a locale here");
}

#endif
