add_test(NAME portable_sources
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_sources.sh ${PROJECT_SOURCE_DIR})

# A sanitized library exports the sanitizer's symbols, and cannot serve an ordinary client.
if(AELENS_SANITIZE)
  return()
endif()

add_test(NAME exported_symbols
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.sh ${PROJECT_SOURCE_DIR}/include
                 $<TARGET_FILE:aelens> $<TARGET_FILE:aelens_static>)
add_test(NAME installed_clients
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_install.sh ${PROJECT_BINARY_DIR}
                 ${CMAKE_INSTALL_LIBDIR})
