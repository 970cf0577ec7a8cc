# Linked as the command is, so that its names cannot clash with the library's internal ones.
add_executable(test_cli harness.c test_arguments.c test_chi2.c test_curve.c test_digits.c
               test_effects.c test_geometry.c test_mag.c test_masses.c test_roots.c test_sheet.c)
target_compile_definitions(test_cli PRIVATE _XOPEN_SOURCE=700)
target_include_directories(test_cli PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_cli PRIVATE test_support aelens_commands aelens::static)
add_test(NAME cli COMMAND test_cli)
