#include "engine/kernels.h"

#include "aelens/options.h"

#define FOR_FAMILIES(name, isa)                                                                    \
    { name##_pair_##isa, name##_triple_##isa, name##_any_##isa }

#define KERNEL_SET(isa)                                                                            \
    {                                                                                              \
        &flux_passes_##isa, &mixture_passes_##isa, FOR_FAMILIES(solve_points, isa),                \
            FOR_FAMILIES(solve_critical_points, isa), FOR_FAMILIES(integrate_panels, isa),         \
            evaluate_newton_##isa, measure_misfit_##isa, count_in_order_##isa,                     \
            magnify_lone_mass_##isa                                                                \
    }

static const struct {
    const char *name;
    kernel_set kernels;
} BUILDS[] = {
    [AELENS_ISA_AUTO] = {.name = "auto"},
    [AELENS_ISA_BASELINE] = {"baseline", KERNEL_SET(baseline)},
#ifdef AELENS_X86_KERNELS
    [AELENS_ISA_AVX2] = {"avx2", KERNEL_SET(avx2)},
    [AELENS_ISA_AVX512] = {"avx512", KERNEL_SET(avx512)},
#else
    [AELENS_ISA_AVX2] = {.name = "avx2"},
    [AELENS_ISA_AVX512] = {.name = "avx512"},
#endif
    [AELENS_ISA_BASELINE8] = {"baseline8", KERNEL_SET(baseline8)},
};

const char *aelens_isa_name(int isa) {
    return isa >= 0 && isa < (int)(sizeof BUILDS / sizeof BUILDS[0]) ? BUILDS[isa].name : NULL;
}

int aelens_isa_available(int isa) {
#ifdef AELENS_X86_KERNELS
    /* These also check that the operating system saves the wide registers. */
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == AELENS_ISA_AVX2) {
        return avx2;
    }
    if (isa == AELENS_ISA_AVX512) {
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
    }
#endif
    return isa == AELENS_ISA_AUTO || isa == AELENS_ISA_BASELINE || isa == AELENS_ISA_BASELINE8;
}

int aelens_isa_best(void) {
    if (aelens_isa_available(AELENS_ISA_AVX512)) {
        return AELENS_ISA_AVX512;
    }
    return aelens_isa_available(AELENS_ISA_AVX2) ? AELENS_ISA_AVX2 : AELENS_ISA_BASELINE;
}

const kernel_set *kernels_for(int isa) {
    if (!aelens_isa_available(isa)) {
        return NULL;
    }
    return &BUILDS[isa == AELENS_ISA_AUTO ? aelens_isa_best() : isa].kernels;
}
