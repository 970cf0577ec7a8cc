target_sources(aelens_objects PRIVATE caustic_outline.c curves.c image_outline.c tracks.c)
