/* Items are dealt into one bucket a node, which keeps the mesh's own locality. Most buckets are
 * cleared by their items' hashes alone; the rest are sorted. */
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

/* Chains the items of a bucket. They count from 1 here, so that 0 ends a chain. */
typedef struct {
    sb_index next;
    uint32_t hash;
} chain_link;

static uint32_t hash_of(const sb_node_key *key) {
    uint32_t hash = 0;
    for (int a = 1; a < key->count; a++)
        hash = hash * 0x9E3779B1U + (uint32_t)key->nodes[a];
    return hash;
}

static bool may_hold_twins(const chain_link *links, sb_index head, sb_index size) {
    enum { MOST_TO_PAIR = 64 };
    if (size > MOST_TO_PAIR)
        return true;
    for (sb_index a = head; a; a = links[a].next)
        for (sb_index b = links[a].next; b; b = links[b].next)
            if (links[a].hash == links[b].hash)
                return true;
    return false;
}

static void search_bucket(const sb_twin_search *search, const chain_link *links, sb_index head,
                          entry *entries) {
    size_t count = 0;
    for (sb_index at = head; at; at = links[at].next)
        entries[count++] = (entry){search->key_of(search->context, at - 1), at - 1};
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
    chain_link *links = SB_ALLOC(pool, chain_link, search->item_count + 1L);
    if (!heads || !sizes || !links)
        return sb_out_of_memory(error);
    sb_index largest = 0;
    for (sb_index item = search->item_count - 1; item >= 0; item--) {
        const sb_node_key key = search->key_of(search->context, item);
        if (key.count == 0)
            continue;
        links[item + 1] = (chain_link){heads[key.nodes[0]], hash_of(&key)};
        heads[key.nodes[0]] = item + 1;
        if (++sizes[key.nodes[0]] > largest)
            largest++;
    }
    entry *entries = SB_ALLOC(pool, entry, largest);
    if (!entries)
        return sb_out_of_memory(error);
    for (sb_index node = 0; node < search->node_count; node++)
        if (may_hold_twins(links, heads[node], sizes[node]))
            search_bucket(search, links, heads[node], entries);
    return SB_OK;
}

sb_status sb_find_twins(const sb_twin_search *search, sb_error *error) {
    sb_pool pool = {0};
    const sb_status status = find_twins(search, &pool, error);
    sb_pool_free(&pool);
    return status;
}
