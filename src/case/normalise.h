/* libconfig wraps large integers, refuses mixed or nested arrays, and drops whatever follows an
 * unclosed quote. So it is only given text from this pass, in which every value is a string on its
 * original line and every array is a list. Typing mistakes are explained here. */
#ifndef SB_CASE_NORMALISE_H
#define SB_CASE_NORMALISE_H

#include "base/error.h"

#include <stdio.h>

typedef enum {
    SB_WHOLE_FILE,
    SB_ONE_VALUE, /* from a command line, where quotes are optional; written as "value = ..." */
} sb_syntax;

/* Counts values into `value_count`. A place on line 0 stays there. */
sb_status sb_normalise(const char *text, sb_syntax syntax, sb_place start, FILE *out,
                       int *value_count, sb_error *error);

#endif
