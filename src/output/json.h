/* JSON that is valid whatever it is made from. */
#ifndef SB_OUTPUT_JSON_H
#define SB_OUTPUT_JSON_H

#include "base/error.h"

#include <jansson.h>

/* Null where the value is not finite. */
json_t *sb_json_number(double value);
/* Text that is not UTF-8 is taken for Latin-1. */
json_t *sb_json_text(const char *text);
/* { "x": ..., "y": ... }, with z in 3D. */
json_t *sb_json_vector(const double *values, int dimension);
json_t *sb_json_warnings(const sb_warnings *warnings);

/* Takes over `value`. The key may be a user's text. */
void sb_json_set(json_t *object, const char *key, json_t *value);

/* Indented and ending in a newline, for the caller to free; NULL when memory runs out. */
char *sb_json_dump(const json_t *value);

/* The value at a path such as "boundaries.top.peak_force.y" or "warnings.0", or NULL. */
json_t *sb_json_at(json_t *root, const char *path);

#endif
