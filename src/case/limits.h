/* Limits on input, far above real use. docs/case-files.md states them. */
#ifndef SB_CASE_LIMITS_H
#define SB_CASE_LIMITS_H

enum {
    SB_MAX_CASE_BYTES = 32 << 20, /* of a case or a curve file */
    SB_MAX_NESTING = 16,
    SB_MAX_VALUES = 1000000, /* in a case and its curve files together */
    SB_MAX_ENTRIES = 1000,   /* in a group, or a list of groups */
    SB_MAX_POINTS = 10000,
    SB_MAX_CURVE_POINTS = 100000,
    SB_MAX_FORMULAS = 10000,
    SB_MAX_FORMULA_LENGTH = 1500,
    SB_MAX_NAME_LENGTH = 64,
};

#endif
