find_package(Threads REQUIRED)
aelens_add_test(shared_objects test_shared_objects.c)
target_link_libraries(test_shared_objects PRIVATE Threads::Threads)

if(NOT AELENS_SANITIZE) # sanitizers would only repeat these slowly
  add_executable(test_forks test_forks.c)
  add_dependencies(test_forks aelens)
  target_include_directories(test_forks PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(test_forks PRIVATE LIBRARY_PATH="$<TARGET_FILE:aelens>")
  target_link_libraries(test_forks PRIVATE OpenMP::OpenMP_C ${CMAKE_DL_LIBS})
  foreach(name the_host_keeps_its_threads the_child_calls_first the_child_loads_first
               our_threads_do_not_hang_the_hosts)
    add_test(NAME forks_${name} COMMAND test_forks ${name})
  endforeach()
endif()
