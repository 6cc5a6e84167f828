#include "mesh/read/tables.h"
#include "support/random.h"

#include <criterion/criterion.h>

Test(tables, labels_agree_with_a_plain_array) {
    enum { LABELS = 300 };
    for (uint64_t trial = 0; trial < 50; trial++) {
        uint64_t seed = trial;
        sb_pool pool = {0};
        sb_error error;
        sb_label_table table = {0};
        sb_index expected[LABELS];
        for (int label = 0; label < LABELS; label++)
            expected[label] = SB_ABSENT;
        const int in_order = random_below(&seed, 100);
        for (sb_index index = 0; index < 200; index++) {
            const int label = index < in_order ? index + 5 : random_below(&seed, LABELS);
            cr_assert_eq(sb_label_set(&table, label, index, &pool, &error), SB_OK);
            expected[label] = index;
        }
        for (int label = 0; label < LABELS; label++)
            cr_assert_eq(sb_label_find(&table, label), expected[label]);
        sb_pool_free(&pool);
    }
}
