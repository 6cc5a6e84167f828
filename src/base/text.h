/* Reading users' text files, however they were saved. */
#ifndef SB_BASE_TEXT_H
#define SB_BASE_TEXT_H

#include "base/error.h"
#include "base/pool.h"

#include <stdbool.h>
#include <string.h>

/* Reads a regular file of at most `limit` bytes. A NUL follows the last byte. */
sb_status sb_read_file(const char *path, size_t limit, sb_pool *pool, char **bytes, size_t *size,
                       sb_error *error);

/* Turns UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends into a new UTF-8 string with LF
 * line ends and no byte order mark. Rejects binary data. `path` is for messages only. */
sb_status sb_decode_text(const char *path, const char *bytes, size_t size, sb_pool *pool,
                         char **text, sb_error *error);

static inline bool sb_starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

#endif
