# test_fortran_module.py compares the module's declarations with the headers.
if(TARGET aelens_fortran)
  add_executable(test_fortran test_calls.f90)
  target_link_libraries(test_fortran PRIVATE aelens_fortran)
  add_test(NAME fortran COMMAND test_fortran)
else()
  add_test(NAME fortran COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: there is no Fortran compiler")
endif()
