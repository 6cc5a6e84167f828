#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static sb_status cannot_read(const char *path, sb_error *error) {
    return sb_fail(error, SB_BAD_INPUT, "%s: cannot read it: %s", path, strerror(errno));
}

static sb_status read_open_file(int file, const char *path, size_t limit, sb_pool *pool,
                                char **bytes, size_t *size, sb_error *error) {
    struct stat about;
    if (fstat(file, &about) != 0)
        return cannot_read(path, error);
    if (S_ISDIR(about.st_mode))
        return sb_fail(error, SB_BAD_INPUT, "%s: this is a directory; name a file", path);
    if (!S_ISREG(about.st_mode))
        return sb_fail(error, SB_BAD_INPUT, "%s: this is a pipe or a device; name a regular file",
                       path);
    const size_t expected = (size_t)about.st_size;
    if (expected > limit)
        return sb_fail(error, SB_BAD_INPUT, "%s: too large: %zu bytes, and the limit is %zu", path,
                       expected, limit);
    *bytes = SB_ALLOC(pool, char, expected + 1);
    if (!*bytes)
        return sb_out_of_memory(error);
    for (*size = 0; *size < expected;) {
        const ssize_t got = read(file, *bytes + *size, expected - *size);
        if (got == 0)
            break;
        if (got > 0)
            *size += (size_t)got;
        else if (errno != EINTR)
            return cannot_read(path, error);
    }
    return SB_OK;
}

sb_status sb_read_file(const char *path, size_t limit, sb_pool *pool, char **bytes, size_t *size,
                       sb_error *error) {
    /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return cannot_read(path, error);
    const sb_status status = read_open_file(file, path, limit, pool, bytes, size, error);
    close(file);
    return status;
}

/* The wide encoding that a byte order mark names, or that the zeros in an ASCII start betray. */
static const char *wide_encoding(const char *bytes, size_t size) {
    static const struct {
        const char *name, *mark, *zeros;
    } encodings[] = {{"UTF-32LE", "\xFF\xFE\0\0", "x000"},
                     {"UTF-32BE", "\0\0\xFE\xFF", "000x"},
                     {"UTF-16LE", "\xFF\xFE", "x0"},
                     {"UTF-16BE", "\xFE\xFF", "0x"}};
    for (size_t e = 0; e < sizeof encodings / sizeof *encodings; e++) {
        const size_t width = strlen(encodings[e].zeros);
        if (size < width)
            continue;
        bool ascii = true;
        for (size_t i = 0; i < width; i++)
            ascii = ascii && (bytes[i] == 0) == (encodings[e].zeros[i] == '0');
        if (ascii || memcmp(bytes, encodings[e].mark, width) == 0)
            return encodings[e].name;
    }
    return NULL;
}

/* No encoding here takes more than this many bytes of UTF-8 for one of its own. */
enum { GROWTH = 3 };

static bool convert(const char *encoding, const char *bytes, size_t size, char *out,
                    size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)bytes, *to = out;
    size_t room = GROWTH * size;
    const bool converted = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *length = (size_t)(to - out);
    return converted;
}

static void unify_line_ends(char *text, size_t length) {
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] != '\r')
            text[kept++] = text[i];
        else if (i + 1 == length || text[i + 1] != '\n')
            text[kept++] = '\n';
    }
    text[kept] = '\0';
}

sb_status sb_decode_text(const char *path, const char *bytes, size_t size, sb_pool *pool,
                         char **text, sb_error *error) {
    char *out = SB_ALLOC(pool, char, GROWTH *size + 1);
    if (!out)
        return sb_out_of_memory(error);
    const char *wide = wide_encoding(bytes, size);
    size_t length = 0;
    const bool decoded = wide ? convert(wide, bytes, size, out, &length)
                              : convert("UTF-8", bytes, size, out, &length) ||
                                    convert("CP1252", bytes, size, out, &length) ||
                                    convert("ISO-8859-1", bytes, size, out, &length);
    if (!decoded || memchr(out, '\0', length))
        return sb_fail(error, SB_BAD_INPUT,
                       "%s: this is not a text file, or it is damaged; save it as plain UTF-8 text",
                       path);
    static const char mark[] = "\xEF\xBB\xBF";
    const size_t skipped = length >= 3 && memcmp(out, mark, 3) == 0 ? 3 : 0;
    memmove(out, out + skipped, length - skipped);
    unify_line_ends(out, length - skipped);
    *text = out;
    return SB_OK;
}
