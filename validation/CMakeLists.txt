add_subdirectory(paper)
if(AELENS_BUILD_TESTS)
  add_subdirectory(native)
endif()
