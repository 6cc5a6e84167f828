/* The named sets of nodes that let a picture show how a case was set up. */
#ifndef SB_OUTPUT_NODE_SETS_H
#define SB_OUTPUT_NODE_SETS_H

#include "output/model.h"

/* With the final 0. */
enum { SB_EXODUS_NAME_SIZE = 256 };

typedef struct {
    char name[SB_EXODUS_NAME_SIZE];
    const char *kind; /* "boundary" or "region" */
    const char *region;
    sb_index_list nodes;
} sb_node_set;

typedef struct {
    int count;
    sb_node_set *at;
} sb_node_sets;

/* One for each boundary name, then one for each region of the case. Exodus readers take neither an
 * empty set nor two names that differ only in case, so the first is left out and the second gets a
 * number. */
sb_status sb_gather_node_sets(const sb_model *model, sb_pool *pool, sb_node_sets *sets,
                              sb_error *error);

#endif
