# The Fortran module as the target aelens_fortran, for the examples and tests. It is installed as
# source, because a compiled module serves one compiler only.
if(AELENS_SANITIZE AND NOT CMAKE_C_COMPILER_ID STREQUAL "GNU")
  return() # gfortran cannot link another compiler's sanitizers
endif()

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_library(aelens_fortran STATIC include/aelens/aelens.f90)
  set_target_properties(aelens_fortran PROPERTIES
                        Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/fortran)
  target_include_directories(aelens_fortran PUBLIC ${PROJECT_BINARY_DIR}/fortran)
  target_link_libraries(aelens_fortran PUBLIC aelens::aelens)
  if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
    target_compile_options(aelens_fortran PUBLIC -std=f2018 -Wall -Wextra)
  endif()
endif()
