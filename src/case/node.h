/* A case as a tree of text. Overrides, `like` and defaults edit the tree, so that one reader checks
 * every value and the tree can be written out as the case that ran. */
#ifndef SB_CASE_NODE_H
#define SB_CASE_NODE_H

#include "base/error.h"
#include "base/pool.h"

#include <stdbool.h>

typedef enum { SB_NODE_TEXT, SB_NODE_LIST, SB_NODE_GROUP } sb_node_type;

typedef struct sb_node {
    sb_node_type type;
    const char *name; /* NULL in a list */
    const char *text; /* numbers and flags too; NULL for a list or a group */
    int count;
    struct sb_node *first, *last, *next;
    sb_place place;
} sb_node;

#define SB_EACH_CHILD(child, parent)                                                               \
    for (sb_node * (child) = (parent)->first; (child); (child) = (child)->next)

/* Copies the name and the text, and appends the node to `parent` unless that is NULL. Returns NULL
 * when memory runs out. */
sb_node *sb_node_add(sb_pool *pool, sb_node *parent, sb_node_type type, const char *name,
                     const char *text, sb_place place);
/* Appends a copy of `source` and all that it holds. */
sb_node *sb_node_copy(sb_pool *pool, sb_node *parent, const char *name, const sb_node *source);
void sb_node_append(sb_node *parent, sb_node *child);
void sb_node_remove(sb_node *parent, sb_node *child);
/* Gives `node` the content and place of `value`, and keeps its name and position. */
void sb_node_assign(sb_node *node, const sb_node *value);

/* These return NULL where there is no such member, or `group` is not a group. */
sb_node *sb_node_member(const sb_node *group, const char *name);
const char *sb_node_member_text(const sb_node *group, const char *name);

#endif
