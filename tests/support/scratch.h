/* A folder that lasts for one test. Use these as a suite's init and fini. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include "base/text.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char scratch[] = "/tmp/shearband-test-XXXXXX";
static sb_pool scratch_pool;

static inline void make_scratch(void) {
    cr_assert_not_null(mkdtemp(scratch));
}

static inline int remove_entry(const char *path, const struct stat *about, int kind,
                               struct FTW *place) {
    (void)about, (void)kind, (void)place;
    return remove(path);
}

static inline void remove_scratch(void) {
    (void)nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    sb_pool_free(&scratch_pool);
}

static inline const char *in_scratch(const char *name) {
    enum { SIZE = 256 };
    char *path = SB_ALLOC(&scratch_pool, char, SIZE);
    (void)snprintf(path, SIZE, "%s/%s", scratch, name);
    return path;
}

static inline char *text_of(const char *path) {
    char *text = NULL;
    size_t size = 0;
    sb_error error;
    cr_assert_eq(sb_read_file(path, 1 << 26, &scratch_pool, &text, &size, &error), SB_OK, "%s",
                 error.message);
    return text;
}

#endif
