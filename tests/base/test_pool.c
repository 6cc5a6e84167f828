#include "base/pool.h"

#include <criterion/criterion.h>
#include <stdint.h>

Test(pool, memory_is_zeroed_and_aligned) {
    sb_pool pool = {0};
    for (size_t count = 1; count < 200; count += 13) {
        const double *values = SB_ALLOC(&pool, double, count);
        cr_assert_eq((uintptr_t)values % 64, 0);
        cr_assert_eq(values[count - 1], 0);
    }
    sb_pool_free(&pool);
}

Test(pool, releasing_one_allocation_keeps_the_others) {
    sb_pool pool = {0};
    char *first = sb_pool_string(&pool, "first");
    char *middle = sb_pool_string(&pool, "middle");
    char *last = sb_pool_string(&pool, "last");
    sb_pool_release(&pool, middle);
    sb_pool_release(&pool, last);
    cr_assert_str_eq(first, "first");
    sb_pool_release(&pool, first);
    cr_assert_null(pool.newest);
}

Test(pool, a_size_that_overflows_is_refused) {
    sb_pool pool = {0};
    cr_assert_null(sb_pool_alloc(&pool, SIZE_MAX / 4, 8));
}
