/* Formulas in x, y and z, through muParser. */
#ifndef SB_CASE_FORMULA_H
#define SB_CASE_FORMULA_H

#include "case/reader.h"

/* Gives `field`, which has its key and place, its formula. */
sb_status sb_compile_formula(sb_reader *reader, const char *text, sb_field *field);
void sb_release_formulas(struct sb_case_source *source);

#endif
