target_sources(aelens_objects PRIVATE bounded.c flux.c flux_fit.c mixture.c read.c
                                      residual_jacobian.c suspects.c)
