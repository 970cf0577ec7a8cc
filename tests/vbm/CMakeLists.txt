include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()
# One compiler cannot link another's sanitizers.
if(NOT CMAKE_CXX_COMPILER OR (AELENS_SANITIZE
                              AND NOT CMAKE_CXX_COMPILER_ID STREQUAL CMAKE_C_COMPILER_ID))
  add_test(NAME vbm_class COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: there is no C++ compiler")
  return()
endif()

# The header serves C++11. Optimising its inline code would only slow the build.
add_executable(test_vbm_class test_class.cpp)
set_target_properties(test_vbm_class PROPERTIES CXX_STANDARD 11 CXX_EXTENSIONS OFF)
target_compile_options(test_vbm_class PRIVATE -O0 -Wall -Wextra -Wpedantic -Wshadow)
target_link_libraries(test_vbm_class PRIVATE test_support aelens::vbm)
add_test(NAME vbm_class COMMAND test_vbm_class)
