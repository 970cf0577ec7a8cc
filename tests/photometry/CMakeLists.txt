aelens_add_test(photometry test_photometry.c)
aelens_add_test(residual_jacobian test_residual_jacobian.c)
aelens_add_test(passes test_passes.c)
aelens_add_test(mixture test_mixture.c)
