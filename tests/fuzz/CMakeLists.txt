# `./dev fuzz` links these with libFuzzer. Other builds only compile them, so that they stay sound.
option(AELENS_FUZZ "Link the fuzzers (needs Clang)" OFF)

foreach(name table horizons arguments engine numerics vbm)
  if(AELENS_FUZZ)
    add_executable(fuzz_${name} fuzz_${name}.c)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT fuzz_${name}.c)
  endif()
  target_compile_definitions(fuzz_${name} PRIVATE _POSIX_C_SOURCE=200809L)
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(fuzz_${name} PRIVATE aelens_commands aelens::static m)
endforeach()

# Counting branches in the vector kernels costs far more time than it finds paths.
if(AELENS_FUZZ)
  get_property(kernel_targets GLOBAL PROPERTY AELENS_KERNEL_TARGETS)
  foreach(target ${kernel_targets})
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
  endforeach()
endif()
