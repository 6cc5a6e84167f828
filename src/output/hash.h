/* 64-bit FNV-1a, which guards against accidents only. */
#ifndef SB_OUTPUT_HASH_H
#define SB_OUTPUT_HASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start from SB_HASH_START. */
#define SB_HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t sb_hash(uint64_t hash, const void *bytes, size_t size);
/* Of a file's first `size` bytes. False if they cannot be read. */
bool sb_hash_file(const char *path, int64_t size, uint64_t *hash);

#endif
