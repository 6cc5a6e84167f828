#include "element/kernel.h"

#include <string.h>

extern const sb_kernel sb_kernel_scalar, sb_kernel_baseline, sb_kernel_avx2, sb_kernel_avx512;

const sb_kernel *sb_find_kernel(const char *name) {
    const struct {
        const sb_kernel *kernel;
        bool runs;
    } widest_first[] = {
#ifdef __x86_64__
        {&sb_kernel_avx512, __builtin_cpu_supports("avx512f") &&
                                __builtin_cpu_supports("avx512dq") &&
                                __builtin_cpu_supports("avx512vl")},
        {&sb_kernel_avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
#endif
        {&sb_kernel_baseline, true},
        {&sb_kernel_scalar, true},
    };
    for (size_t i = 0; i < sizeof widest_first / sizeof widest_first[0]; i++)
        if (widest_first[i].runs &&
            (strcmp(name, "auto") == 0 || strcmp(name, widest_first[i].kernel->name) == 0))
            return widest_first[i].kernel;
    return NULL;
}
