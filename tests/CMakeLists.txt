find_package(PkgConfig REQUIRED)
pkg_check_modules(Check IMPORTED_TARGET check)
aelens_require(Check check check-devel check check)

add_library(test_support STATIC support/main.c support/support.c)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE SHARED_FOLDER="${PROJECT_SOURCE_DIR}/../shared")
target_link_libraries(test_support PUBLIC PkgConfig::Check GSL::gsl m)

# Builds the Check suite test_<name>. It may call the library's internal functions.
function(aelens_add_test name)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE test_support aelens_objects)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# The same, with hard positions and short forms of the magnification calls.
add_library(engine_helpers STATIC engine/helpers.c engine/many.c engine/positions.c
                                  engine/reference_files.c)
target_include_directories(engine_helpers PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(engine_helpers PUBLIC test_support)
if(AELENS_SANITIZE)
  target_compile_definitions(engine_helpers PUBLIC AELENS_SANITIZED)
endif()
function(aelens_add_engine_test name)
  aelens_add_test(${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE engine_helpers)
endfunction()

file(GLOB folder_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder_list ${folder_lists})
  get_filename_component(folder ${folder_list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
