target_sources(aelens_objects PRIVATE block.c discs.c gather.c kernels.c landscape.c limits.c
                                      lone_mass.c region.c report.c results.c sheet.c sources.c
                                      team.c workspace.c)

function(aelens_add_vector_objects target suffix lanes options)
  aelens_add_objects(${target} ${ARGN})
  target_compile_definitions(${target} PRIVATE KERNEL_SUFFIX=${suffix} LANES=${lanes})
  target_compile_options(${target} PRIVATE -ffp-contract=fast ${AELENS_NO_ABI_NOTES} ${options})
  if(AELENS_SANITIZE) # unrolled and instrumented, the kernels take minutes to compile
    target_compile_definitions(${target} PRIVATE COMPACT_KERNELS)
  endif()
endfunction()

# The kernels are compiled once for each instruction set, and those that solve the lens also for
# each family of lenses. Everything else is built for the baseline.
function(aelens_add_kernels isa lanes)
  aelens_add_vector_objects(aelens_${isa} ${isa} ${lanes} "${ARGN}" ../photometry/passes_kernel.c
                            ../photometry/mixture_kernel.c ../multipole/lone_mass_kernel.c
                            ../sweeps/sweeps_kernel.c)
  set(families pair triple any)
  set(mass_counts 2 3 0)
  foreach(family masses IN ZIP_LISTS families mass_counts)
    aelens_add_vector_objects(aelens_${family}_${isa} ${family}_${isa} ${lanes} "${ARGN}"
                              ../caustics/critical_kernel.c ../multipole/points_kernel.c
                              ../contours/panels_kernel.c)
    target_compile_definitions(aelens_${family}_${isa} PRIVATE MASSES=${masses})
  endforeach()
endfunction()

aelens_add_kernels(baseline 2)
aelens_add_kernels(baseline8 8 -DCOMPACT_KERNELS -O1)

# The compiler is asked, as a Mac builds for either processor.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" AELENS_TARGETS_X86_64)
if(AELENS_TARGETS_X86_64)
  aelens_add_kernels(avx2 4 -mavx2 -mfma)
  # Without BW, GCC 9 copies structs with an instruction that does not exist.
  aelens_add_kernels(avx512 8 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma)
  target_compile_definitions(aelens_objects PRIVATE AELENS_X86_KERNELS)
endif()
