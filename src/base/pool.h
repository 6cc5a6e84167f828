/* A pool owns allocations that end together, so that an error path has one thing to free. */
#ifndef SB_BASE_POOL_H
#define SB_BASE_POOL_H

#include <stddef.h>

/* Start it zeroed. */
typedef struct {
    struct sb_pool_block *newest;
} sb_pool;

/* Zeroed and aligned to a cache line; NULL when memory runs out. A large block takes no memory
 * until it is written, so its pages land near the thread that first uses them. */
void *sb_pool_alloc(sb_pool *pool, size_t count, size_t size);
#define SB_ALLOC(pool, type, count) ((type *)sb_pool_alloc(pool, (size_t)(count), sizeof(type)))

char *sb_pool_string(sb_pool *pool, const char *text);

/* Gives one allocation back early. NULL is allowed. */
void sb_pool_release(sb_pool *pool, void *memory);
void sb_pool_free(sb_pool *pool);

#endif
