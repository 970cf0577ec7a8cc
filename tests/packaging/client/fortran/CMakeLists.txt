cmake_minimum_required(VERSION 3.18)
project(client LANGUAGES Fortran)

find_package(aelens 1.0 REQUIRED)
add_executable(client client.f90 ${aelens_FORTRAN_MODULE})
target_link_libraries(client PRIVATE aelens::aelens)
