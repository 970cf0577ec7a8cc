target_sources(aelens_objects PRIVATE flux.c flux_fit.c read.c residual_jacobian.c suspects.c)
