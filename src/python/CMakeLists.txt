# The extension module. pip builds it through scikit-build-core; with -DAELENS_PYTHON=ON a plain
# build leaves an importable package in <build>/python.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

set(sources arguments.c arrays.c geometry.c interrupt.c model.c module.c parallax.c photometry.c
            point.c roots.c vbm.c vbm_state.c)
list(TRANSFORM sources PREPEND extension/)

# The stable ABI has had buffers since 3.11, so one wheel serves that version and all later ones.
# scikit-build-core leaves the component empty for an interpreter that cannot use it.
# A free-threaded one, whose version ends in t, cannot.
if(SKBUILD_SABI_COMPONENT OR (NOT SKBUILD AND Python_VERSION VERSION_GREATER_EQUAL 3.11
                              AND NOT Python_SOABI MATCHES "^cpython-[0-9]+t"))
  Python_add_library(aelens_python MODULE ${sources})
  target_compile_definitions(aelens_python PRIVATE Py_LIMITED_API=0x030B0000)
  set_target_properties(aelens_python PROPERTIES SUFFIX .abi3.so)
else()
  Python_add_library(aelens_python MODULE WITH_SOABI ${sources})
endif()

set(package_dir ${PROJECT_BINARY_DIR}/python/aelens)
set_target_properties(aelens_python PROPERTIES OUTPUT_NAME _core
                                               LIBRARY_OUTPUT_DIRECTORY ${package_dir})
target_link_libraries(aelens_python PRIVATE aelens::static m)

# Keeps our copy of the library apart from any other in the process.
include(CheckLinkerFlag)
check_linker_flag(C LINKER:--exclude-libs,ALL AELENS_HAS_EXCLUDE_LIBS)
if(AELENS_HAS_EXCLUDE_LIBS)
  target_link_options(aelens_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# The package also holds the headers and the shared library, on which RTModel is built.
add_dependencies(aelens_python aelens)
if(SKBUILD)
  install(TARGETS aelens_python DESTINATION aelens)
  set_target_properties(aelens PROPERTIES VERSION ${PROJECT_VERSION_MAJOR}) # a wheel has no links
  install(TARGETS aelens LIBRARY DESTINATION aelens/lib NAMELINK_SKIP)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/include DESTINATION aelens FILES_MATCHING PATTERN *.h)
else()
  file(MAKE_DIRECTORY ${package_dir})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${package_dir}/include SYMBOLIC)
  file(CREATE_LINK ${CMAKE_LIBRARY_OUTPUT_DIRECTORY} ${package_dir}/lib SYMBOLIC)
  file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/aelens aelens/*)
  list(REMOVE_ITEM entries __pycache__)
  foreach(entry ${entries})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/aelens/${entry} ${package_dir}/${entry} SYMBOLIC)
  endforeach()
endif()
