/* A small valid case, and ways to change it and see what the reader says. */
#ifndef TESTS_CASE_FIXTURE_H
#define TESTS_CASE_FIXTURE_H

#include "case/case.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Three lines, so that whatever a test appends starts on line 4. */
#define SMALL_CASE                                                                                 \
    "mesh = { box = ([0, 0], [1, 2]); size = 0.1; };\n"                                            \
    "materials = ({ name = \"clay\"; shear_modulus = 1e7; poisson_ratio = 0.3; cohesion = 4e4; "   \
    "friction_angle = 20; fracture_energy = 30; length_scale = 0.2; });\n"                         \
    "stages = ({ name = \"load\"; type = \"quasi-static\"; "                                       \
    "boundary = ({ name = \"top\"; on = \"ymax\"; uy = -0.01; }); });\n"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Unused places are NULL. */
typedef struct {
    const char *at[6];
} overrides;
#define SET(...) ((overrides){{__VA_ARGS__}})
#define AS_IT_IS SET(NULL)

static inline sb_status try_case(const char *text, overrides set, sb_case **spec, sb_error *error) {
    int count = 0;
    while (count < (int)COUNT(set.at) && set.at[count])
        count++;
    return sb_case_parse("case.cfg", text, strlen(text), count, set.at, spec, error);
}

static inline sb_case *accepted(const char *text, overrides set) {
    sb_case *spec = NULL;
    sb_error error;
    const sb_status status = try_case(text, set, &spec, &error);
    cr_assert_eq(status, SB_OK, "%s", error.message);
    return spec;
}

static inline void expect_in(const char *message, const char *part) {
    cr_expect_not_null(strstr(message, part), "'%s' is not in: %s", part, message);
}

static inline void expect_refusal(const char *text, overrides set, const char *part) {
    sb_case *spec = NULL;
    sb_error error = {"(accepted)"};
    const sb_status status = try_case(text, set, &spec, &error);
    cr_expect_eq(status, SB_BAD_INPUT, "wanted '%s'", part);
    expect_in(error.message, part);
    sb_case_free(spec);
}

/* Overrides of the small case, and part of the message that they must draw. */
typedef struct {
    const char *message;
    const char *set[3];
} mistake;

static inline void expect_refusals(const mistake *mistakes, size_t count) {
    for (const mistake *m = mistakes; m < mistakes + count; m++)
        expect_refusal(SMALL_CASE, SET(m->set[0], m->set[1], m->set[2]), m->message);
}

/* `start`, then `piece` so many times, then `end`. The caller frees it. */
static inline char *repeated(const char *start, const char *piece, size_t times, const char *end) {
    char *text = malloc(strlen(start) + times * strlen(piece) + strlen(end) + 1);
    cr_assert_not_null(text);
    char *at = stpcpy(text, start);
    for (size_t i = 0; i < times; i++)
        at = stpcpy(at, piece);
    stpcpy(at, end);
    return text;
}

#endif
