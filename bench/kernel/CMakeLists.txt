# A module for each instruction set, compiled as the library's kernels are.
add_custom_target(bench_kernels)
foreach(isa baseline avx2 avx512)
  if(TARGET aelens_${isa})
    add_library(bench_${isa} MODULE sweep.c)
    foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
      set_property(TARGET bench_${isa} PROPERTY ${property}
                   $<TARGET_PROPERTY:aelens_pair_${isa},${property}>)
    endforeach()
    target_link_libraries(bench_${isa} PRIVATE m)
    add_dependencies(bench_kernels bench_${isa})
  endif()
endforeach()
