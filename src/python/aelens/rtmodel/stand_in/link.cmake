# RTModel's build reads this first. Once it has defined its fitter, that is linked with aelens.
function(aelens_link_fitter)
  target_include_directories(LevMar PRIVATE "${aelens_include}")
  target_link_libraries(LevMar PRIVATE "${aelens_library}")

  # The relative path outlasts a move of the environment, and the other serves a split one.
  get_filename_component(folder "${aelens_library}" DIRECTORY)
  file(RELATIVE_PATH relative "${rtmodel_programs}" "${folder}")
  if(APPLE)
    set_target_properties(LevMar PROPERTIES INSTALL_RPATH "@loader_path/${relative};${folder}")
  else()
    set_target_properties(LevMar PROPERTIES INSTALL_RPATH "$ORIGIN/${relative};${folder}")
    # These paths go before LD_LIBRARY_PATH, and the library finds its own dependencies.
    target_link_options(LevMar PRIVATE LINKER:--disable-new-dtags LINKER:--allow-shlib-undefined)
  endif()
endfunction()

cmake_language(DEFER CALL aelens_link_fitter)
