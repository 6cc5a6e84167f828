/* Applies one KEY=VALUE to the tree. */
#include "base/text.h"
#include "case/limits.h"
#include "case/reader.h"
#include "case/words.h"

#include <stdlib.h>

typedef struct {
    sb_reader *reader;
    const char *value;
    sb_place place;
} setting;

/* One step of a dotted key, and what follows it; `rest` is NULL at the last. */
typedef struct {
    char name[SB_MAX_NAME_LENGTH + 2];
    const char *rest;
} step;

static sb_status set_in_group(const setting *s, const sb_key_group *group, sb_node *node,
                              const char *path);

static step take_step(const char *path, size_t length) {
    step next = {.rest = path[length] ? path + length + 1 : NULL};
    (void)snprintf(next.name, sizeof next.name, "%.*s", (int)length, path);
    return next;
}

static step first_step(const char *path) {
    return take_step(path, strcspn(path, "."));
}

static bool unsets(const setting *s) {
    return strcmp(s->value, "unset") == 0;
}

/* `is_text` keeps a leading bracket as text, as in a title or a formula. */
static sb_status assign(const setting *s, sb_node *parent, sb_node *child, bool is_text) {
    if (unsets(s)) {
        sb_node_remove(parent, child);
        return SB_OK;
    }
    sb_node *value = &(sb_node){.type = SB_NODE_TEXT, .text = s->value, .place = s->place};
    if (sb_is_one_of(*s->value, is_text ? "\"" : "\"[({"))
        SB_TRY(sb_parse_tree(s->reader, s->value, SB_ONE_VALUE, s->place, &value));
    sb_node_assign(child, value);
    return SB_OK;
}

static sb_node *add(const setting *s, sb_node *parent, sb_node_type type, const char *name) {
    return sb_node_add(s->reader->pool, parent, type, name, NULL, s->place);
}

/* -1 where `name` is not an index. */
static int index_from(const char *name) {
    const size_t digits = strspn(name, "0123456789");
    return digits > 0 && digits < 9 && !name[digits] ? (int)strtol(name, NULL, 10) : -1;
}

static sb_node *element_at(const sb_node *list, int index) {
    sb_node *element = list->type == SB_NODE_LIST && index >= 0 ? list->first : NULL;
    for (; element && index > 0; index--)
        element = element->next;
    return element;
}

/* Below a key there can be components by index, and a formula. */
static sb_status set_in_value(const setting *s, sb_node *node, const char *path) {
    const step next = first_step(path);
    if (strcmp(path, "formula") == 0) {
        sb_node_assign(node, &(sb_node){.type = SB_NODE_GROUP, .place = s->place});
        sb_node *formula = add(s, node, SB_NODE_GROUP, path);
        SB_NEED(s->reader, formula);
        return assign(s, node, formula, true);
    }
    sb_node *element = element_at(node, index_from(next.name));
    if (!element)
        return sb_reject(s->reader->error, s->place,
                         "this value has no part \"%s\"; parts count from 0, or set it whole",
                         next.name);
    return next.rest ? set_in_value(s, element, next.rest) : assign(s, node, element, false);
}

/* Counts the entries whose name starts `path`. A name may hold dots, so the longest wins. Among
 * boundaries that share a name, one that already has the key wins. */
static int match_name(const sb_node *list, const char *path, sb_node **found, step *next) {
    size_t best = 0;
    int matches = 0;
    SB_EACH_CHILD(entry, list) {
        const char *name = sb_entry_name(entry);
        const size_t length = name ? strlen(name) : 0;
        if (!length || !sb_starts_with(path, name) || (path[length] && path[length] != '.'))
            continue;
        const step own = take_step(path, length);
        const size_t score =
            2 * length + (own.rest && sb_node_member(entry, first_step(own.rest).name));
        if (score > best) {
            best = score;
            matches = 0;
            *found = entry;
            *next = own;
        }
        matches += score == best;
    }
    return matches;
}

/* A mistyped name must not add an entry, so adding one takes a clear sign. */
static bool adds_entry(const setting *s, const sb_key *key, const sb_node *list, step next) {
    if (unsets(s))
        return false;
    const sb_key *inner = next.rest ? sb_find_key(key->group, next.rest) : NULL;
    if (key->kind == SB_KEY_NAMED_GROUPS)
        return sb_is_key_name(next.name) && strlen(next.name) <= SB_MAX_NAME_LENGTH &&
               (!next.rest || (inner && inner->required));
    if (index_from(next.name) >= 0)
        return index_from(next.name) == list->count;
    const bool places_it = inner && inner->required && inner->kind == SB_KEY_VECTOR;
    return sb_find_key(key->group, "name") && (!next.rest || places_it || list->count == 0);
}

static sb_status no_such_entry(const setting *s, const sb_key *key, const sb_node *list,
                               const char *name) {
    char hint[SB_HINT_LENGTH];
    sb_suggest_entry(name, list, hint);
    return sb_reject(s->reader->error, s->place,
                     "%s has no entry \"%s\"; %s. It has %d in all%s. To add one, set it whole, "
                     "to { ... }",
                     key->name, name, hint, list->count,
                     key->kind == SB_KEY_LIST ? ", which also go by index from 0" : "");
}

static sb_status set_in_entries(const setting *s, const sb_key *key, sb_node *list,
                                const char *path) {
    const bool is_list = key->kind == SB_KEY_LIST;
    step next = first_step(path);
    sb_node *entry = NULL;
    const int matches = match_name(list, path, &entry, &next);
    if (matches > 1)
        return sb_reject(s->reader->error, s->place,
                         "%d entries go by \"%s\"; use the index of one, from 0", matches,
                         next.name);
    const bool by_name = matches == 1 || index_from(next.name) < 0;
    if (!by_name)
        entry = element_at(list, index_from(next.name));
    if (!entry && !adds_entry(s, key, list, next))
        return no_such_entry(s, key, list, next.name);
    if (!entry)
        entry = add(s, list, SB_NODE_GROUP, is_list ? NULL : next.name);
    SB_NEED(s->reader, entry);
    SB_TRY(next.rest ? set_in_group(s, key->group, entry, next.rest)
                     : assign(s, list, entry, false));
    const bool keeps_name = matches == 1 && (next.rest || unsets(s));
    if (is_list && by_name && !keeps_name && entry->type == SB_NODE_GROUP &&
        !sb_node_member(entry, "name"))
        SB_NEED(s->reader,
                sb_node_add(s->reader->pool, entry, SB_NODE_TEXT, "name", next.name, s->place));
    return SB_OK;
}

static sb_status wrong_shape(const setting *s, const sb_node *node) {
    return sb_reject(s->reader->error, node->place,
                     "this has the wrong kind of brackets, so %s cannot be set in it; check the "
                     "case without --set",
                     s->place.key);
}

static sb_status set_in_group(const setting *s, const sb_key_group *group, sb_node *node,
                              const char *path) {
    if (node->type != SB_NODE_GROUP)
        return wrong_shape(s, node);
    const step next = first_step(path);
    const sb_key *key = sb_find_key(group, next.name);
    if (!key)
        return sb_unknown_key(s->reader, group, next.name, s->place);
    sb_node *member = sb_node_member(node, key->name);
    if (!member && unsets(s))
        return sb_reject(s->reader->error, s->place, "%s is not set here, so it cannot be unset",
                         key->name);
    while (!unsets(s) && sb_find_rival(group, key, node))
        sb_node_remove(node, sb_find_rival(group, key, node));
    const sb_node_type type = key->kind == SB_KEY_LIST ? SB_NODE_LIST : SB_NODE_GROUP;
    if (!member)
        member = add(s, node, type, key->name);
    SB_NEED(s->reader, member);
    if (!next.rest)
        return assign(s, node, member, key->kind == SB_KEY_TEXT || key->kind == SB_KEY_PATH);
    if (!key->group)
        return set_in_value(s, member, next.rest);
    if (key->kind == SB_KEY_GROUP)
        return set_in_group(s, key->group, member, next.rest);
    return member->type == type ? set_in_entries(s, key, member, next.rest)
                                : wrong_shape(s, member);
}

static char *trim(char *text) {
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

sb_status sb_apply_override(sb_reader *reader, sb_node *root, const char *override) {
    setting s = {.reader = reader, .place.file = "--set"};
    char *text = NULL;
    SB_TRY(sb_decode_text("--set", override, strlen(override), reader->pool, &text, reader->error));
    for (char *c = text; *c; c++)
        if (sb_is_control(*c))
            *c = ' ';
    char *equals = strchr(text, '=');
    if (!equals)
        return sb_reject(reader->error, s.place,
                         "expected KEY=VALUE, as in mesh.size=\"1 mm\", but found \"%.200s\"",
                         text);
    *equals = '\0';
    s.place.key = trim(text);
    s.value = trim(equals + 1);
    if (!*s.value && strcmp(s.place.key, "title") != 0)
        return sb_reject(reader->error, s.place,
                         "the value is empty; give one, or unset to remove the key");
    return set_in_group(&s, &sb_case_keys, root, s.place.key);
}
