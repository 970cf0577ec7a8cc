target_sources(aelens_objects PRIVATE flux.c flux_fit.c residual_jacobian.c)
