// Kernels are compiled once for each instruction set and chosen when the program runs, so one
// binary serves every node of a cluster.
#pragma once

#include <stdbool.h>

typedef enum { SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512, SIMD_LEVELS } SimdLevel;

#if defined(__x86_64__)
#define SIMD_X86 1
#define TARGET_AVX2 __attribute__((target("avx2,fma")))
#define TARGET_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,avx2,fma")))
#else
#define SIMD_X86 0
#define TARGET_AVX2
#define TARGET_AVX512
#endif

// Marks a function that is inlined into each variant, and so compiled for its instruction set.
#define KERNEL static inline __attribute__((always_inline))

// Defines name##_for[SIMD_LEVELS]: the KERNEL `name`, compiled for each level.
#define SIMD_VARIANTS(name, parameters, arguments) SIMD_VARIANTS_OF(name, parameters, arguments)
#define SIMD_VARIANTS_OF(name, parameters, arguments)                                              \
    static void name##_portable parameters {                                                       \
        name arguments;                                                                            \
    }                                                                                              \
    TARGET_AVX2 static void name##_avx2 parameters {                                               \
        name arguments;                                                                            \
    }                                                                                              \
    TARGET_AVX512 static void name##_avx512 parameters {                                           \
        name arguments;                                                                            \
    }                                                                                              \
    static __typeof__(name##_portable) *const name##_for[SIMD_LEVELS] = {                          \
        name##_portable, name##_avx2, name##_avx512}

// The widest level that this processor runs, or a narrower one named by ECGSIM_SIMD.
SimdLevel simd_level(void);
const char *simd_name(SimdLevel level);
