target_sources(aelens_objects PRIVATE frame.c matching.c)
