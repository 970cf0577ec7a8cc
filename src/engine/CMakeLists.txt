target_sources(aelens_objects PRIVATE block.c discs.c gather.c kernels.c limits.c region.c report.c
                                      sources.c team.c threads.c)

# The kernels are compiled once for each instruction set; everything else is built for the baseline.
function(aelens_add_kernels suffix lanes)
  aelens_add_objects(aelens_${suffix} ../caustics/critical_kernel.c ../multipole/points_kernel.c
                     ../contours/panels_kernel.c)
  target_compile_definitions(aelens_${suffix} PRIVATE KERNEL_SUFFIX=${suffix} LANES=${lanes})
  # Vectors never cross from one build to another, so their calling convention does not matter.
  target_compile_options(aelens_${suffix} PRIVATE -ffp-contract=fast -Wno-psabi ${ARGN})
  if(AELENS_SANITIZE) # unrolled and instrumented, the kernels take minutes to compile
    target_compile_definitions(aelens_${suffix} PRIVATE COMPACT_KERNELS)
  endif()
endfunction()

aelens_add_kernels(baseline 2)
aelens_add_kernels(baseline8 8 -DCOMPACT_KERNELS)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  aelens_add_kernels(avx2 4 -mavx2 -mfma)
  aelens_add_kernels(avx512 8 -mavx512f -mavx512dq -mavx512vl -mfma)
  target_compile_definitions(aelens_objects PRIVATE AELENS_X86_KERNELS)
endif()
