# Objects that need their own compiler options, but go into the library with the rest.
function(aelens_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include
                                             ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${name} PRIVATE -fno-math-errno)
  target_sources(aelens_objects INTERFACE $<TARGET_OBJECTS:${name}>)
  add_dependencies(aelens_objects ${name})
  set_property(GLOBAL APPEND PROPERTY AELENS_KERNEL_TARGETS ${name})
endfunction()

# Each folder adds its sources to aelens_objects, from which both libraries are linked.
add_library(aelens_objects OBJECT)
target_include_directories(aelens_objects PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                 ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(aelens_objects PRIVATE -fno-math-errno)
target_link_libraries(aelens_objects PUBLIC ${AELENS_DEPENDENCIES})

add_subdirectory(quadrature)
add_subdirectory(lens)
add_subdirectory(caustics)
add_subdirectory(contours)
add_subdirectory(darkening)
add_subdirectory(outlines)
add_subdirectory(trajectory)
add_subdirectory(engine)
add_subdirectory(spans)
add_subdirectory(api)
add_subdirectory(curves)
add_subdirectory(polynomial)
add_subdirectory(text)
add_subdirectory(photometry)
add_subdirectory(vbm)
add_subdirectory(cli)
