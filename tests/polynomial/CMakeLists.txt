aelens_add_test(polynomial test_polynomial.c)
