# Each C file here becomes the program example_<name>.
file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE aelens::aelens GSL::gsl m)
endforeach()

# So does each Fortran file, where there is a compiler.
if(TARGET aelens_fortran)
  file(GLOB sources CONFIGURE_DEPENDS *.f90)
  foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(example_${name} ${source})
    target_link_libraries(example_${name} PRIVATE aelens_fortran)
  endforeach()
endif()
