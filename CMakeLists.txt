cmake_minimum_required(VERSION 3.18)

file(STRINGS include/aelens/status.h version_line REGEX "define AELENS_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(aelens VERSION ${version} LANGUAGES C
        DESCRIPTION "Finite-source magnification by a gravitational lens of up to ten masses")
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

option(AELENS_BUILD_TESTS "Build the tests and examples (needs Check)" OFF)
option(AELENS_BUILD_EXAMPLES "Build the programs in docs/examples" OFF)
option(AELENS_PYTHON "Build the Python package in <build>/python, as pip does for a wheel" OFF)
option(AELENS_BUILD_BENCH "Build the benchmark's kernel modules" OFF)
option(AELENS_WERROR "Treat compiler warnings as errors" OFF)
set(AELENS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
if(SKBUILD)
  set(CMAKE_INSTALL_BINDIR ${SKBUILD_SCRIPTS_DIR}) # pip puts the command on the PATH
endif()
include(cmake/CompilerSettings.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
include(cmake/Libraries.cmake)

if(SKBUILD OR AELENS_PYTHON)
  add_subdirectory(src/python)
endif()

# A wheel holds only the command and the Python package, which has its own headers and library.
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()

if(AELENS_BUILD_EXAMPLES OR AELENS_BUILD_TESTS)
  include(cmake/Fortran.cmake)
  add_subdirectory(docs/examples)
endif()
if(AELENS_BUILD_BENCH OR AELENS_BUILD_TESTS)
  add_subdirectory(bench/kernel)
endif()
if(AELENS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

option(AELENS_BUILD_VALIDATION "Build the programs in validation/" OFF)
if(AELENS_BUILD_VALIDATION OR AELENS_BUILD_TESTS)
  add_subdirectory(validation)
endif()
