aelens_add_test(trajectory test_trajectory.c)
aelens_add_test(masses test_masses.c)
aelens_add_test(sines test_sines.c)
aelens_add_test(parallax test_parallax.c)
aelens_add_test(site test_site.c)

if(NOT APPLE) # whose linker cannot wrap symbols
  aelens_add_test(parallax_order test_parallax_order.c)
  target_link_options(test_parallax_order PRIVATE LINKER:--wrap=eraEpv00)
endif()
