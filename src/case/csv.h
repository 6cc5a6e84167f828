/* Load curves as spreadsheets save them. */
#ifndef SB_CASE_CSV_H
#define SB_CASE_CSV_H

#include "case/node.h"

/* Gives the list of [time, factor] pairs that a case could have held inline. */
sb_status sb_parse_curve_csv(const char *path, const char *bytes, size_t size, sb_pool *pool,
                             sb_node **pairs, sb_error *error);

#endif
