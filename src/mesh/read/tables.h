/* Growing lists and look-up tables for the readers. Start each zeroed; a pool owns its memory. */
#ifndef SB_MESH_READ_TABLES_H
#define SB_MESH_READ_TABLES_H

#include "base/error.h"
#include "base/pool.h"
#include "base/types.h"

#include <stdbool.h>

enum { SB_ABSENT = -1 };

#define SB_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                         \
        sb_index count;                                                                            \
    }

/* The items, moved if need be to where one more fits. NULL when memory runs out. */
void *sb_list_room(sb_pool *pool, void *items, sb_index count, size_t size);

/* Gives a status. Pointers into the list do not outlive it. */
#define SB_APPEND(pool, list, item, error)                                                         \
    (((list).at = sb_list_room(pool, (list).at, (list).count, sizeof *(list).at))                  \
         ? ((list).at[(list).count++] = (item), (sb_status)SB_OK)                                  \
         : sb_out_of_memory(error))

/* From the numbers in a file, which may have gaps and any order, to indices. */
typedef struct {
    /* Most files count up without a gap, and then need no slots. */
    int64_t run_label;
    sb_index run_index, run_length;
    struct sb_label_slot *slots;
    size_t capacity, count;
} sb_label_table;

sb_index sb_label_find(const sb_label_table *table, int64_t label);
/* Replaces what the label stood for, if anything. */
sb_status sb_label_set(sb_label_table *table, int64_t label, sb_index index, sb_pool *pool,
                       sb_error *error);

/* Names, numbered in the order of their adding. */
typedef struct {
    bool ignore_case;
    SB_LIST(const char *) names;
    sb_label_table by_hash;
} sb_name_table;

sb_index sb_name_find(const sb_name_table *table, const char *name);
/* Finds the name, or else adds a copy. */
sb_status sb_name_add(sb_name_table *table, const char *name, sb_pool *pool, sb_index *index,
                      sb_error *error);

#endif
