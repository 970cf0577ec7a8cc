target_sources(aelens_objects PRIVATE centre.c plan.c ring.c)
