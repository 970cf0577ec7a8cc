aelens_add_engine_test(dense test_dense.c scenes.c)
aelens_add_engine_test(spans test_spans.c scenes.c)
