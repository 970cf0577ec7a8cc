# GCC 8 cannot release its threads before a fork, and Clang 11 lacks __builtin_complex.
if((CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 9)
   OR (CMAKE_C_COMPILER_ID STREQUAL "Clang" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 12))
  message(FATAL_ERROR "aelens needs GCC 9, Clang 12 or later, but ${CMAKE_C_COMPILER} is version "
                      "${CMAKE_C_COMPILER_VERSION}. Name another in CC, and use a new build folder.")
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES
   AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options("$<$<COMPILE_LANGUAGE:C>:-Wall;-Wextra;-Wshadow>"
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
# Clang warns of each `omp simd` loop that it leaves scalar, as it must under the sanitizers.
add_compile_options($<$<COMPILE_LANG_AND_ID:C,Clang,AppleClang>:-Wno-pass-failed>)
# Some frames are large. On too small a stack they must hit its guard page, and not step over it.
include(CheckCCompilerFlag)
check_c_compiler_flag("-Werror -fstack-clash-protection" AELENS_HAS_STACK_PROBES)
if(AELENS_HAS_STACK_PROBES)
  add_compile_options($<$<COMPILE_LANGUAGE:C>:-fstack-clash-protection>)
endif()
if(AELENS_WERROR)
  add_compile_options(-Werror)
endif()

# Vectors never cross from one build of a kernel to another, so their calling convention does not
# matter.
include(CheckCCompilerFlag)
check_c_compiler_flag(-Wpsabi AELENS_HAS_ABI_NOTES)
if(AELENS_HAS_ABI_NOTES)
  set(AELENS_NO_ABI_NOTES -Wno-psabi)
endif()

if(AELENS_SANITIZE)
  add_compile_options(-fsanitize=${AELENS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${AELENS_SANITIZE})
endif()
