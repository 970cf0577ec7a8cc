aelens_add_test(photometry test_photometry.c)
