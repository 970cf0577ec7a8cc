target_sources(aelens_objects PRIVATE geometry.c lens.c magnification.c prepare.c status.c structs.c)
