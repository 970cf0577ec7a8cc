# Each folder adds its sources to aelens_objects, from which both libraries are linked.
add_library(aelens_objects OBJECT)
target_include_directories(aelens_objects PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                 ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(aelens_objects PRIVATE -fno-math-errno)
target_link_libraries(aelens_objects PUBLIC ${AELENS_DEPENDENCIES})

add_subdirectory(trajectory)
add_subdirectory(api)
add_subdirectory(polynomial)
add_subdirectory(table)
add_subdirectory(photometry)
