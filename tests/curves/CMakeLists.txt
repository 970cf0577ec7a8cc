aelens_add_engine_test(effects test_effects.c scenes.c)
aelens_add_engine_test(slopes test_slopes.c scenes.c)
aelens_add_engine_test(whole_curves test_whole_curves.c scenes.c)
