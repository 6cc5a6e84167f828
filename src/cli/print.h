/* Figures and messages as people read them. */
#ifndef SB_CLI_PRINT_H
#define SB_CLI_PRINT_H

#include "output/json.h"

/* Returned by value, so it lasts to the end of the statement. */
typedef struct {
    char text[32];
} sb_label;

/* Four digits and an SI prefix, as in "41.77 kN/m". */
sb_label sb_quantity(double value, const char *unit);
/* As in "0.4 s", "3 min 20 s" or "2 h 05 min". */
sb_label sb_duration(double seconds);

/* In plane strain a force is per metre of thickness. */
static inline const char *sb_force_unit(int dimension) {
    return dimension == 2 ? "N/m" : "N";
}

void sb_print_warning(const char *text);
void sb_print_warnings(const sb_warnings *warnings);

/* Each takes over its argument, and takes NULL to mean that memory ran out. */
sb_status sb_print_and_free(char *text, sb_error *error);
sb_status sb_print_json(json_t *value, sb_error *error);

#endif
