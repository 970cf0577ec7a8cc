aelens_add_engine_test(plan test_plan.c)
