/* A kernel is one source file, compiled once for each instruction set with its own suffix. */
#ifndef AELENS_SIMD_ISA_H
#define AELENS_SIMD_ISA_H

/* The size of the widest vector. */
enum { VECTOR_ALIGNMENT = 64 };

#define KERNEL_JOIN(name, suffix) name##_##suffix
#define KERNEL_NAME(name, suffix) KERNEL_JOIN(name, suffix)

/* The name of a kernel in the build being compiled. */
#define KERNEL(name) KERNEL_NAME(name, KERNEL_SUFFIX)

#define DECLARE_KERNEL(type, name)                                                                 \
    type name##_baseline, name##_baseline8, name##_avx2, name##_avx512

/* A kernel that solves the lens is also compiled once for each family of lenses. */
#define DECLARE_LENS_KERNEL(type, name)                                                            \
    DECLARE_KERNEL(type, name##_pair);                                                             \
    DECLARE_KERNEL(type, name##_triple);                                                           \
    DECLARE_KERNEL(type, name##_any)

#endif
