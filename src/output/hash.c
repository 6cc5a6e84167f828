#include "output/hash.h"

#include <stdio.h>

uint64_t sb_hash(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash;
}

bool sb_hash_file(const char *path, int64_t size, uint64_t *hash) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    *hash = SB_HASH_START;
    char block[1 << 15];
    while (size > 0) {
        const size_t wanted = size < (int64_t)sizeof block ? (size_t)size : sizeof block;
        if (fread(block, 1, wanted, file) != wanted)
            break;
        *hash = sb_hash(*hash, block, wanted);
        size -= (int64_t)wanted;
    }
    (void)fclose(file);
    return size == 0;
}
