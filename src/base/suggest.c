#include "base/suggest.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 64 };

static int least(int a, int b) {
    return a < b ? a : b;
}

static bool same_letter(const char *a, const char *b) {
    return strncasecmp(a, b, 1) == 0;
}

/* Edits between two words, where a swap of neighbours is one edit and letter case is none. */
static int distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, LONGEST), columns = (int)strnlen(b, LONGEST);
    int edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            int best = least(edits[i - 1][j], edits[i][j - 1]) + 1;
            best = least(best, edits[i - 1][j - 1] + !same_letter(a + i - 1, b + j - 1));
            if (i > 1 && j > 1 && same_letter(a + i - 1, b + j - 2) &&
                same_letter(a + i - 2, b + j - 1))
                best = least(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    return edits[rows][columns];
}

/* An index into `known`, or -1. */
static int closest(const char *typed, int count, const char *const *known) {
    const int length = (int)strnlen(typed, LONGEST);
    int best = -1;
    int fewest = (length + 2) / 3 + 1;
    for (int i = 0; i < count; i++) {
        const int edits = distance(typed, known[i]);
        if (edits < fewest && (edits < length || edits == 0)) {
            fewest = edits;
            best = i;
        }
    }
    /* A shortened name, such as "poisson". */
    for (int i = 0; i < count && best < 0 && length >= 3; i++)
        if (strstr(known[i], typed))
            best = i;
    return best;
}

void sb_suggest(const char *typed, int count, const char *const *known, char *out, size_t size) {
    if (size == 0)
        return;
    const int best = closest(typed, count, known);
    if (best >= 0)
        (void)snprintf(out, size, "did you mean %s? Known: ", known[best]);
    else
        (void)snprintf(out, size, "Known: %s", count > 0 ? "" : "none");
    for (int i = 0; i < count; i++) {
        const size_t used = strlen(out);
        const bool fits = used + strlen(known[i]) + sizeof ", , ..." <= size;
        (void)snprintf(out + used, size - used, "%s%s", i > 0 ? ", " : "", fits ? known[i] : "...");
        if (!fits)
            return;
    }
}
