aelens_add_engine_test(solver test_solver.c)
target_compile_definitions(test_solver PRIVATE LANES=2 COMPACT_KERNELS)
aelens_add_engine_test(images test_images.c)
