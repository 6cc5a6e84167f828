#include "case/node.h"

#include <string.h>

sb_node *sb_node_add(sb_pool *pool, sb_node *parent, sb_node_type type, const char *name,
                     const char *text, sb_place place) {
    sb_node *node = SB_ALLOC(pool, sb_node, 1);
    if (!node)
        return NULL;
    *node = (sb_node){.type = type,
                      .name = name ? sb_pool_string(pool, name) : NULL,
                      .text = text ? sb_pool_string(pool, text) : NULL,
                      .place = place};
    if ((name && !node->name) || (text && !node->text))
        return NULL;
    if (parent)
        sb_node_append(parent, node);
    return node;
}

sb_node *sb_node_copy(sb_pool *pool, sb_node *parent, const char *name, const sb_node *source) {
    sb_node *copy = sb_node_add(pool, parent, source->type, name, NULL, source->place);
    if (!copy)
        return NULL;
    copy->text = source->text;
    SB_EACH_CHILD(child, source) {
        if (!sb_node_copy(pool, copy, child->name, child))
            return NULL;
    }
    return copy;
}

void sb_node_append(sb_node *parent, sb_node *child) {
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->next = NULL;
}

void sb_node_remove(sb_node *parent, sb_node *child) {
    sb_node *before = NULL;
    for (sb_node *node = parent->first; node != child; node = node->next)
        before = node;
    *(before ? &before->next : &parent->first) = child->next;
    if (parent->last == child)
        parent->last = before;
    parent->count--;
}

void sb_node_assign(sb_node *node, const sb_node *value) {
    sb_node assigned = *value;
    assigned.name = node->name;
    assigned.next = node->next;
    *node = assigned;
}

sb_node *sb_node_member(const sb_node *group, const char *name) {
    if (!group || group->type != SB_NODE_GROUP)
        return NULL;
    SB_EACH_CHILD(member, group) {
        if (strcmp(member->name, name) == 0)
            return member;
    }
    return NULL;
}

const char *sb_node_member_text(const sb_node *group, const char *name) {
    const sb_node *member = sb_node_member(group, name);
    return member ? member->text : NULL;
}
