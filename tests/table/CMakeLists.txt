aelens_add_test(table test_table.c)
