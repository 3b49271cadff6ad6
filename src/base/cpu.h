// Chooses the vector instructions when the program runs, so that one binary serves every processor.
#ifndef TTS_BASE_CPU_H
#define TTS_BASE_CPU_H

#include <stdint.h> // for __GLIBC_MINOR__

typedef enum { CPU_PORTABLE, CPU_AVX2, CPU_AVX512 } CpuLevel;

// The best that this processor has, or less if the environment's TTS_CPU asks for less.
CpuLevel cpu_level(void);
const char *cpu_level_name(CpuLevel level); // as TTS_CPU spells it

#if defined(__x86_64__)
#define HAS_X86_KERNELS 1
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define FOR_AVX512 __attribute__((target("avx2,fma,avx512f,avx512vl,avx512bw,avx512dq")))
#endif

// For a function of plain loops: the compiler builds it for each vector width, and the loader
// picks the widest that the processor has. TTS_CPU does not affect that; to test a narrower one,
// build with -DWITHOUT_AVX512 or -DWITHOUT_AVX2.
#if !defined(__x86_64__) || !defined(__GLIBC_MINOR__) || defined(__clang__) || __GNUC__ < 12 ||    \
    defined(WITHOUT_AVX2)
#define VECTORISED
#define WIDEST_VECTORISED CPU_PORTABLE
#elif defined(WITHOUT_AVX512)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#define WIDEST_VECTORISED CPU_AVX2
#else
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define WIDEST_VECTORISED CPU_AVX512
#endif

#endif
