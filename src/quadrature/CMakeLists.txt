add_executable(generate_rules generate_rules.c)
target_include_directories(generate_rules PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(generate_rules PRIVATE GSL::gsl m)

set(rules ${CMAKE_CURRENT_BINARY_DIR}/rules.c)
add_custom_command(OUTPUT ${rules} COMMAND generate_rules ${rules} DEPENDS generate_rules)
aelens_add_objects(aelens_rules ${rules})
