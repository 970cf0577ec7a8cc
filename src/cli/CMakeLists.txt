# The commands are a library of their own, so that tests and fuzzers can call them.
add_library(aelens_commands STATIC arguments.c chi2.c cli.c curve.c curve_columns.c
                                   digits.c flags.c geometry.c
                                   input.c mag.c masses.c model.c observer.c report.c results.c
                                   roots.c settings.c)
target_compile_definitions(aelens_commands PRIVATE _POSIX_C_SOURCE=200809L)
target_include_directories(aelens_commands PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(aelens_commands PRIVATE m)

add_executable(aelens_cli main.c)
target_link_libraries(aelens_cli PRIVATE aelens_commands aelens::static)
set_target_properties(aelens_cli PROPERTIES OUTPUT_NAME aelens)
install(TARGETS aelens_cli)
