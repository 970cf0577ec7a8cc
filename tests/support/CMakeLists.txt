aelens_add_test(support_checks test_support.c)
