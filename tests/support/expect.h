/* Comparisons that show both numbers when they fail, and that no NaN passes. */
#ifndef TESTS_SUPPORT_EXPECT_H
#define TESTS_SUPPORT_EXPECT_H

#include <criterion/criterion.h>
#include <math.h>

/* Criterion reports every passing assertion to its runner, which is too slow inside a loop. */
static inline void check_within(double actual, double expected, double margin, const char *what,
                                const char *file, int line) {
    if (!(fabs(actual - expected) <= margin))
        cr_assert_fail("%s:%d: %s is %.12g, not within %.3g of %.12g", file, line, what, actual,
                       margin, expected);
}

#define assert_within(actual, expected, margin)                                                    \
    check_within(actual, expected, margin, #actual, __FILE__, __LINE__)
#define assert_relative(actual, expected, share)                                                   \
    check_within(actual, expected, fabs((double)(expected) * (share)), #actual, __FILE__, __LINE__)
#define assert_that(condition) check_within(!!(condition), 1, 0, #condition, __FILE__, __LINE__)

#endif
