# Stops with advice if `package` was not found.
function(aelens_require package debian fedora conda homebrew)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "aelens needs ${package} and its headers. Install it with one of\n"
                        "  apt install ${debian}\n"
                        "  dnf install ${fedora}\n"
                        "  conda install -c conda-forge ${conda}\n"
                        "  brew install ${homebrew}\n"
                        "or add the prefix where it is installed to CMAKE_PREFIX_PATH.")
  endif()
endfunction()

find_package(GSL)
aelens_require(GSL libgsl-dev gsl-devel gsl gsl)
find_package(ERFA)
aelens_require(ERFA liberfa-dev erfa-devel erfa erfa)
find_package(OpenMP COMPONENTS C)
aelens_require(OpenMP libomp-dev libomp-devel llvm-openmp libomp)

# cmake/aelensConfig.cmake.in and cmake/aelens.pc.in name these too.
set(AELENS_DEPENDENCIES GSL::gsl ERFA::erfa OpenMP::OpenMP_C m)
