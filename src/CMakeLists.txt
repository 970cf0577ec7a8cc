# Each folder adds its sources to aelens_objects, from which both libraries are linked.
add_library(aelens_objects OBJECT)
target_include_directories(aelens_objects PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                 ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(aelens_objects PRIVATE -fno-math-errno)
target_link_libraries(aelens_objects PUBLIC GSL::gsl OpenMP::OpenMP_C m)

add_subdirectory(api)

add_library(aelens SHARED)
target_link_libraries(aelens PRIVATE aelens_objects)
target_include_directories(aelens PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
