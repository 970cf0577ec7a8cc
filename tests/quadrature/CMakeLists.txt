aelens_add_engine_test(rules test_rules.c)
