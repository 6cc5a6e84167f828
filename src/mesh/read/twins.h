/* Finds the items, such as cells or sides, that have the same nodes. */
#ifndef SB_MESH_READ_TWINS_H
#define SB_MESH_READ_TWINS_H

#include "mesh/read/tables.h"

/* Nodes in an order that equal items share. What is unused stays 0. */
typedef struct {
    int count;
    sb_index nodes[SB_MAX_CORNERS];
} sb_node_key;

/* The key that does not depend on the nodes' order. */
sb_node_key sb_sorted_key(const sb_index *nodes, int count);

typedef struct {
    sb_index item_count, node_count;
    /* An item whose key has no nodes is passed over. */
    sb_node_key (*key_of)(const void *context, sb_index item);
    /* Called for each item that has the key of an earlier one, with the earliest. */
    void (*found)(void *context, sb_index first, sb_index repeat);
    void *context;
} sb_twin_search;

sb_status sb_find_twins(const sb_twin_search *search, sb_error *error);

#endif
