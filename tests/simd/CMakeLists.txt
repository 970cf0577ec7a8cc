foreach(lanes 2 8)
  aelens_add_engine_test(vectors${lanes} test_vectors.c)
  target_compile_options(test_vectors${lanes} PRIVATE -DLANES=${lanes} -Wno-psabi)
endforeach()
