aelens_add_test(table test_table.c)
aelens_add_test(headers test_headers.c sample.c)
aelens_add_test(horizons test_horizons.c)

# A locale with a decimal comma. localedef warns of the categories left out, and still writes it.
set(locales ${CMAKE_CURRENT_BINARY_DIR})
file(WRITE ${locales}/charmap "<code_set_name> COMMA\nCHARMAP\n<U002C> \\x2c\nEND CHARMAP\n")
file(WRITE ${locales}/definition
     "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n")
execute_process(COMMAND localedef -c -f ./charmap -i ./definition ./decimal_comma
                WORKING_DIRECTORY ${locales} OUTPUT_QUIET ERROR_QUIET)
set_tests_properties(table PROPERTIES ENVIRONMENT LOCPATH=${locales})
