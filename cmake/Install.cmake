include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/aelens)

install(DIRECTORY include/aelens TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

# Separate sets, so that a user of the shared library needs no headers of GSL or ERFA.
install(TARGETS aelens aelens_vbm EXPORT aelensShared)
install(TARGETS aelens_static EXPORT aelensStatic)
install(EXPORT aelensShared NAMESPACE aelens:: DESTINATION ${package_dir})
install(EXPORT aelensStatic NAMESPACE aelens:: DESTINATION ${package_dir})

configure_package_config_file(cmake/aelensConfig.cmake.in aelensConfig.cmake
                              INSTALL_DESTINATION ${package_dir}
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(aelensConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/aelensConfig.cmake
              ${PROJECT_BINARY_DIR}/aelensConfigVersion.cmake
              cmake/FindERFA.cmake
        DESTINATION ${package_dir})

# Paths are relative to the .pc file, so that `cmake --install --prefix` and a moved tree both work.
file(RELATIVE_PATH pc_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pc_openmp ${OpenMP_C_FLAGS})
if(CMAKE_C_COMPILER_ID STREQUAL "AppleClang") # whose flags do not link the runtime
  list(JOIN OpenMP_C_LIBRARIES " " pc_openmp)
endif()
foreach(file aelens.pc aelens-vbm.pc)
  configure_file(cmake/${file}.in ${file} @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${file} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
