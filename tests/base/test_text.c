#include "base/text.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1

Test(text, every_encoding_and_line_end_gives_the_same_text) {
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {{BYTES("x\xE2\x82\xAC\n")},
                 {BYTES("\xEF\xBB\xBFx\xE2\x82\xAC\r\n")},
                 {BYTES("x\x80\r")},
                 {BYTES("\xFF\xFEx\0\xAC\x20\r\0\n\0")},
                 {BYTES("\xFE\xFF\0x\x20\xAC\0\n")},
                 {BYTES("x\0\xAC\x20\n\0")},
                 {BYTES("\xFF\xFE\0\0x\0\0\0\xAC\x20\0\0\n\0\0\0")},
                 {BYTES("\0\0\0x\0\0\x20\xAC\0\0\0\n")}};
    sb_pool pool = {0};
    sb_error error;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        char *text = NULL;
        cr_assert_eq(sb_decode_text("a", files[i].bytes, files[i].size, &pool, &text, &error),
                     SB_OK);
        cr_expect_str_eq(text, "x\u20AC\n", "file %zu", i);
    }
    sb_pool_free(&pool);
}

Test(text, binary_data_is_refused) {
    sb_pool pool = {0};
    sb_error error;
    char *text = NULL;
    cr_expect_eq(sb_decode_text("a", BYTES("PK\3\4\0\0"), &pool, &text, &error), SB_BAD_INPUT);
    cr_expect_eq(sb_decode_text("a", BYTES("\xFF\xFEx"), &pool, &text, &error), SB_BAD_INPUT);
    sb_pool_free(&pool);
}

static void expect_unreadable(const char *path, const char *cause) {
    sb_pool pool = {0};
    sb_error error;
    char *bytes = NULL;
    size_t size = 0;
    cr_assert_eq(sb_read_file(path, 10, &pool, &bytes, &size, &error), SB_BAD_INPUT);
    cr_expect_not_null(strstr(error.message, cause), "%s", error.message);
}

Test(text, only_a_regular_file_within_the_limit_is_read) {
    char folder[] = "/tmp/shearband-text-XXXXXX", path[64];
    cr_assert_not_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/pipe", folder);
    expect_unreadable(path, "No such file");
    cr_assert_eq(mkfifo(path, 0600), 0);
    expect_unreadable(path, "pipe or a device");
    expect_unreadable(folder, "directory");
    expect_unreadable("Makefile", "too large");
    unlink(path);
    rmdir(folder);
}
