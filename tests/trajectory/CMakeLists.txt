aelens_add_test(trajectory test_trajectory.c)
aelens_add_test(parallax test_parallax.c)
