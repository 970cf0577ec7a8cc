aelens_add_engine_test(laws test_laws.c)
