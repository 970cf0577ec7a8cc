aelens_add_test(cli harness.c test_arguments.c test_chi2.c test_curve.c test_geometry.c
                test_mag.c test_roots.c)
target_compile_definitions(test_cli PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(test_cli PRIVATE aelens_commands)
