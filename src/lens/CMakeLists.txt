target_sources(aelens_objects PRIVATE matching.c)
