target_sources(aelens_objects PRIVATE block.c discs.c gather.c kernels.c landscape.c limits.c
                                      region.c report.c results.c sources.c team.c)

# The kernels are compiled once for each instruction set; everything else is built for the baseline.
function(aelens_add_kernels suffix lanes)
  aelens_add_objects(aelens_${suffix} ../caustics/critical_kernel.c ../multipole/points_kernel.c
                     ../contours/panels_kernel.c ../photometry/passes_kernel.c
                     ../sweeps/sweeps_kernel.c)
  target_compile_definitions(aelens_${suffix} PRIVATE KERNEL_SUFFIX=${suffix} LANES=${lanes})
  target_compile_options(aelens_${suffix} PRIVATE -ffp-contract=fast ${AELENS_NO_ABI_NOTES} ${ARGN})
  if(AELENS_SANITIZE) # unrolled and instrumented, the kernels take minutes to compile
    target_compile_definitions(aelens_${suffix} PRIVATE COMPACT_KERNELS)
  endif()
endfunction()

aelens_add_kernels(baseline 2)
aelens_add_kernels(baseline8 8 -DCOMPACT_KERNELS)

# The compiler is asked, as a Mac builds for either processor.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" AELENS_TARGETS_X86_64)
if(AELENS_TARGETS_X86_64)
  aelens_add_kernels(avx2 4 -mavx2 -mfma)
  aelens_add_kernels(avx512 8 -mavx512f -mavx512dq -mavx512vl -mfma)
  target_compile_definitions(aelens_objects PRIVATE AELENS_X86_KERNELS)
endif()
