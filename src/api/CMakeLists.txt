target_sources(aelens_objects PRIVATE geometry.c lens.c magnification.c model_lens.c prepare.c
                                      status.c structs.c fluxes.c)
