cmake_minimum_required(VERSION 3.18)
project(client LANGUAGES C CXX)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON) # so that warnings in the headers count

find_package(aelens 1.0 REQUIRED)
add_executable(shared_client client.c)
target_link_libraries(shared_client PRIVATE aelens::aelens)

configure_file(client.c client.cpp COPYONLY)
add_executable(cxx_client client.cpp)
target_link_libraries(cxx_client PRIVATE aelens::aelens)

add_executable(vbm_client vbm_client.cpp)
target_link_libraries(vbm_client PRIVATE aelens::vbm)

find_package(aelens 1.0 REQUIRED COMPONENTS static)
add_executable(static_client client.c)
target_link_libraries(static_client PRIVATE aelens::static)
