# Every C and shell example must run without arguments. test_examples.py runs those in Python.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.c
                                     ${PROJECT_SOURCE_DIR}/docs/examples/*.sh)
foreach(example ${examples})
  get_filename_component(name ${example} NAME_WE)
  get_filename_component(extension ${example} EXT)
  if(extension STREQUAL ".c")
    set(command example_${name})
  else()
    set(command ${CMAKE_COMMAND} -E env "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}"
                bash ${example})
  endif()
  set(scratch ${CMAKE_CURRENT_BINARY_DIR}/${name}${extension})
  file(MAKE_DIRECTORY ${scratch})
  add_test(NAME example_${name}${extension} COMMAND ${command} WORKING_DIRECTORY ${scratch})
endforeach()

foreach(name fit_gsl fit_fortran)
  if(TARGET example_${name})
    add_test(NAME results_of_${name}
             COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_fit.sh ${PROJECT_SOURCE_DIR}/../shared
                     $<TARGET_FILE:example_${name}>)
  endif()
endforeach()

if(NOT AELENS_SANITIZE) # a sanitized library cannot serve an ordinary client
  add_test(NAME released_examples
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_released.sh compiled $<TARGET_FILE:aelens>
                   $<TARGET_FILE:aelens_cli>)
endif()
