#include "base/cpu.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static CpuLevel best_level(void) {
#ifdef HAS_X86_KERNELS
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq"))
        return CPU_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return CPU_AVX2;
#endif
    return CPU_PORTABLE;
}

const char *cpu_level_name(CpuLevel level) {
    static const char *const names[] = {"portable", "avx2", "avx512"};
    return names[level];
}

CpuLevel cpu_level(void) {
    const char *requested = getenv("TTS_CPU");
    CpuLevel best = best_level();
    if (!requested || !*requested)
        return best;
    for (CpuLevel level = CPU_PORTABLE; level <= CPU_AVX512; level++)
        if (strcmp(requested, cpu_level_name(level)) == 0)
            return level < best ? level : best;
    fail_usage("TTS_CPU is '%s'; it must be portable, avx2 or avx512", requested);
}
