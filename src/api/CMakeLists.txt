target_sources(aelens_objects PRIVATE status.c)
