target_sources(aelens_objects PRIVATE aberth.c census.c evaluate.c roots.c starts.c)
