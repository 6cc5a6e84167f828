/* The names of list entries, and `like`. The tree has not been checked yet, so whatever has the
 * wrong shape is left for the reader to report. */
#include "base/suggest.h"
#include "case/limits.h"
#include "case/reader.h"

#include <string.h>

const char *sb_entry_name(const sb_node *entry) {
    if (entry->name)
        return entry->name;
    const char *name = sb_node_member_text(entry, "name");
    return name ? name : sb_node_member_text(entry, "on");
}

void sb_suggest_entry(const char *typed, const sb_node *list, char hint[SB_HINT_LENGTH]) {
    const char *known[SB_MAX_ENTRIES];
    int count = 0;
    SB_EACH_CHILD(entry, list) {
        if (count < SB_MAX_ENTRIES && sb_entry_name(entry))
            known[count++] = sb_entry_name(entry);
    }
    sb_suggest(typed, count, known, hint, SB_HINT_LENGTH);
}

static sb_node *find_entry(const sb_node *list, const char *name) {
    SB_EACH_CHILD(entry, list) {
        const char *own = sb_node_member_text(entry, "name");
        if (own && strcmp(own, name) == 0)
            return entry;
    }
    return NULL;
}

static sb_node *usable_list(const sb_node *root, const char *key) {
    sb_node *list = sb_node_member(root, key);
    return list && list->type == SB_NODE_LIST && list->count <= SB_MAX_ENTRIES ? list : NULL;
}

static const char *default_name(const sb_key_group *group, const sb_node *entry,
                                const char *plain) {
    const sb_key *type = sb_find_key(group, "type");
    const int choice = type ? sb_find_choice(type, sb_node_member_text(entry, "type")) : -1;
    return choice >= 0 ? type->choices[choice] : plain;
}

static sb_status name_list(sb_reader *reader, const sb_node *root, const char *key,
                           const char *plain) {
    const sb_node *list = usable_list(root, key);
    if (!list)
        return SB_OK;
    const sb_key_group *group = sb_find_key(&sb_case_keys, key)->group;
    SB_EACH_CHILD(entry, list) {
        if (entry->type != SB_NODE_GROUP || sb_node_member(entry, "name"))
            continue;
        const char *base = default_name(group, entry, plain);
        /* The second equilibrium stage is "equilibrium-2", whatever the first is called. */
        int number = 1;
        for (const sb_node *other = list->first; other != entry; other = other->next)
            number += default_name(group, other, plain) == base;
        char name[SB_MAX_NAME_LENGTH];
        (void)snprintf(name, sizeof name, "%s", base);
        for (number += number == 1; find_entry(list, name); number++)
            (void)snprintf(name, sizeof name, "%s-%d", base, number);
        SB_NEED(reader, sb_node_add(reader->pool, entry, SB_NODE_TEXT, "name", name, entry->place));
    }
    return SB_OK;
}

sb_status sb_name_entries(sb_reader *reader, sb_node *root) {
    SB_TRY(name_list(reader, root, "materials", "material"));
    SB_TRY(name_list(reader, root, "faults", "fault"));
    return name_list(reader, root, "stages", "stage");
}

static sb_status inherit(sb_reader *reader, sb_node *material, const sb_node *model) {
    const sb_key_group *group = sb_find_key(&sb_case_keys, "materials")->group;
    SB_EACH_KEY(key, group) {
        const sb_node *value = sb_node_member(model, key->name);
        if (!value || key->kind == SB_KEY_NAME || key->kind == SB_KEY_REGION ||
            sb_node_member(material, key->name) || sb_find_rival(group, key, material))
            continue;
        /* Shares what the value holds, so that a chain of materials cannot multiply the input. */
        sb_node *copy =
            sb_node_add(reader->pool, material, value->type, key->name, NULL, value->place);
        SB_NEED(reader, copy);
        sb_node_assign(copy, value);
    }
    return SB_OK;
}

static sb_status resolve(sb_reader *reader, const sb_node *list, sb_node *material, int depth) {
    sb_node *like = sb_node_member(material, "like");
    if (!like || !like->text)
        return SB_OK;
    char key[2 * SB_MAX_NAME_LENGTH];
    const char *name = sb_entry_name(material);
    (void)snprintf(key, sizeof key, "materials.%.*s.like", SB_MAX_NAME_LENGTH, name ? name : "?");
    const sb_place place = {like->place.file, like->place.line, key};
    if (depth > list->count)
        return sb_reject(reader->error, place,
                         "following like from here leads back here; remove one link of the cycle");
    sb_node *model = find_entry(list, like->text);
    if (!model) {
        char hint[SB_HINT_LENGTH];
        sb_suggest_entry(like->text, list, hint);
        return sb_reject(reader->error, place, "no material is named \"%.80s\"; %s", like->text,
                         hint);
    }
    SB_TRY(resolve(reader, list, model, depth + 1));
    sb_node_remove(material, like);
    return inherit(reader, material, model);
}

sb_status sb_resolve_like(sb_reader *reader, sb_node *root) {
    const sb_node *list = usable_list(root, "materials");
    for (sb_node *material = list ? list->first : NULL; material; material = material->next)
        SB_TRY(resolve(reader, list, material, 0));
    return SB_OK;
}
