target_sources(aelens_objects PRIVATE fluxes.c geometry.c lens.c magnification.c model_lens.c
                                      parameters.c prepare.c status.c structs.c)
