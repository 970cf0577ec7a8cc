aelens_add_engine_test(bad_input test_bad_input.c)
aelens_add_test(model_lens test_model_lens.c)

if(NOT APPLE) # whose linker cannot wrap symbols
  aelens_add_engine_test(no_memory test_no_memory.c)
  target_link_options(test_no_memory PRIVATE
                      LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
endif()
