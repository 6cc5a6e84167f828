#include "mesh/read/tables.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { FIRST_ROOM = 4, CLUSTER = 16 };

/* A list's capacity is the next power of two, so it need not be stored. */
void *sb_list_room(sb_pool *pool, void *items, sb_index count, size_t size) {
    if (items && (count < FIRST_ROOM || (count & (count - 1)) != 0))
        return count < INT32_MAX ? items : NULL;
    void *larger = sb_pool_alloc(pool, items ? 2 * (size_t)count : FIRST_ROOM, size);
    if (larger && items)
        memcpy(larger, items, (size_t)count * size);
    sb_pool_release(pool, items);
    return larger;
}

typedef struct sb_label_slot {
    int64_t label;
    sb_index index;
    bool used;
} slot;

/* A cluster of consecutive labels stays together in memory, since files use them together. */
static slot *slot_of(const sb_label_table *table, int64_t label) {
    uint64_t hash = (uint64_t)label / CLUSTER * 0x9E3779B97F4A7C15ULL;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15ULL >> 32;
    for (uint64_t at = hash + (uint64_t)label % CLUSTER;; at += CLUSTER + 1) {
        slot *candidate = &table->slots[at & (table->capacity - 1)];
        if (!candidate->used || candidate->label == label)
            return candidate;
    }
}

sb_index sb_label_find(const sb_label_table *table, int64_t label) {
    const slot *found = table->count ? slot_of(table, label) : NULL;
    if (found && found->used)
        return found->index;
    const uint64_t along = (uint64_t)label - (uint64_t)table->run_label;
    return along < (uint64_t)table->run_length ? table->run_index + (sb_index)along : SB_ABSENT;
}

static sb_status grow(sb_label_table *table, sb_pool *pool, sb_error *error) {
    sb_label_table larger = *table;
    larger.capacity = table->capacity ? 2 * table->capacity : CLUSTER;
    larger.slots = SB_ALLOC(pool, slot, larger.capacity);
    if (!larger.slots)
        return sb_out_of_memory(error);
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].used)
            *slot_of(&larger, table->slots[i].label) = table->slots[i];
    sb_pool_release(pool, table->slots);
    *table = larger;
    return SB_OK;
}

sb_status sb_label_set(sb_label_table *table, int64_t label, sb_index index, sb_pool *pool,
                       sb_error *error) {
    if (table->run_length == 0)
        *table = (sb_label_table){.run_label = label, .run_index = index};
    if (table->count == 0 && index - table->run_index == table->run_length &&
        (uint64_t)label - (uint64_t)table->run_label == (uint64_t)table->run_length) {
        table->run_length++;
        return SB_OK;
    }
    if (2 * table->count >= table->capacity)
        SB_TRY(grow(table, pool, error));
    slot *place = slot_of(table, label);
    table->count += !place->used;
    *place = (slot){.label = label, .index = index, .used = true};
    return SB_OK;
}

/* The label under which a name is, or would be, filed: its hash, or the next that is free. */
static int64_t label_of_name(const sb_name_table *table, const char *name) {
    uint64_t hash = 0xCBF29CE484222325ULL;
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        hash = (hash ^ (uint64_t)(table->ignore_case ? tolower(*c) : *c)) * 0x100000001B3ULL;
    for (int64_t label = (int64_t)(hash >> 2);; label++) {
        const sb_index index = sb_label_find(&table->by_hash, label);
        if (index == SB_ABSENT ||
            (table->ignore_case ? strcasecmp : strcmp)(table->names.at[index], name) == 0)
            return label;
    }
}

sb_index sb_name_find(const sb_name_table *table, const char *name) {
    return sb_label_find(&table->by_hash, label_of_name(table, name));
}

sb_status sb_name_add(sb_name_table *table, const char *name, sb_pool *pool, sb_index *index,
                      sb_error *error) {
    const int64_t label = label_of_name(table, name);
    *index = sb_label_find(&table->by_hash, label);
    if (*index != SB_ABSENT)
        return SB_OK;
    const char *copy = sb_pool_string(pool, name);
    if (!copy)
        return sb_out_of_memory(error);
    *index = table->names.count;
    SB_TRY(SB_APPEND(pool, table->names, copy, error));
    return sb_label_set(&table->by_hash, label, *index, pool, error);
}
