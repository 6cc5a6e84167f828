/* Help for a mistyped name. */
#ifndef SB_BASE_SUGGEST_H
#define SB_BASE_SUGGEST_H

#include <stddef.h>

/* Writes "did you mean X? Known: a, b, c", without the question when no name is close. A list that
 * does not fit ends in "...". */
void sb_suggest(const char *typed, int count, const char *const *known, char *out, size_t size);

#endif
