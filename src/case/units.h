/* Numbers with units, through UDUNITS-2. */
#ifndef SB_CASE_UNITS_H
#define SB_CASE_UNITS_H

#include "base/error.h"

/* Reads "40" or "40 kPa" as a finite number of `unit`, which is NULL for a pure number. The thread
 * must be in the C locale. */
sb_status sb_read_quantity(const char *text, const char *unit, sb_place place, double *value,
                           sb_error *error);

#endif
