find_package(Threads REQUIRED)
aelens_add_test(shared_objects test_shared_objects.c)
target_link_libraries(test_shared_objects PRIVATE Threads::Threads)
