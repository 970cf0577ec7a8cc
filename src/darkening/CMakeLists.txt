target_sources(aelens_objects PRIVATE disc.c profile.c radial.c zone.c)
