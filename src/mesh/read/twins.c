/* Items are dealt into one bucket a node, and only a bucket is sorted. Unlike a hash table, this
 * keeps the mesh's own locality and needs four bytes an item. */
#include "mesh/read/twins.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    sb_node_key key;
    sb_index item;
} entry;

sb_node_key sb_sorted_key(const sb_index *nodes, int count) {
    sb_node_key key = {.count = count};
    for (int a = 0; a < count; a++) {
        int b = a;
        for (; b > 0 && key.nodes[b - 1] > nodes[a]; b--)
            key.nodes[b] = key.nodes[b - 1];
        key.nodes[b] = nodes[a];
    }
    return key;
}

static int compare_entries(const void *left, const void *right) {
    const entry *a = left, *b = right;
    const int order = memcmp(&a->key, &b->key, sizeof a->key);
    return order ? order : a->item - b->item;
}

/* `next` chains the items of a bucket. Links count from 1, so that 0 ends a chain. */
static void search_bucket(const sb_twin_search *search, sb_index link, const sb_index *next,
                          entry *entries) {
    size_t count = 0;
    for (; link; link = next[link - 1])
        entries[count++] = (entry){search->key_of(search->context, link - 1), link - 1};
    qsort(entries, count, sizeof *entries, compare_entries);
    for (size_t first = 0, i = 1; i < count; i++) {
        if (memcmp(&entries[first].key, &entries[i].key, sizeof entries->key) == 0)
            search->found(search->context, entries[first].item, entries[i].item);
        else
            first = i;
    }
}

static sb_status find_twins(const sb_twin_search *search, sb_pool *pool, sb_error *error) {
    sb_index *heads = SB_ALLOC(pool, sb_index, search->node_count);
    sb_index *sizes = SB_ALLOC(pool, sb_index, search->node_count);
    sb_index *next = SB_ALLOC(pool, sb_index, search->item_count);
    if (!heads || !sizes || !next)
        return sb_out_of_memory(error);
    sb_index largest = 0;
    for (sb_index item = search->item_count - 1; item >= 0; item--) {
        const sb_node_key key = search->key_of(search->context, item);
        if (key.count == 0)
            continue;
        next[item] = heads[key.nodes[0]];
        heads[key.nodes[0]] = item + 1;
        if (++sizes[key.nodes[0]] > largest)
            largest++;
    }
    entry *entries = SB_ALLOC(pool, entry, largest);
    if (!entries)
        return sb_out_of_memory(error);
    for (sb_index node = 0; node < search->node_count; node++)
        if (sizes[node] > 1)
            search_bucket(search, heads[node], next, entries);
    return SB_OK;
}

sb_status sb_find_twins(const sb_twin_search *search, sb_error *error) {
    sb_pool pool = {0};
    const sb_status status = find_twins(search, &pool, error);
    sb_pool_free(&pool);
    return status;
}
