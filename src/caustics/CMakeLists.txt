target_sources(aelens_objects PRIVATE arc.c caustic.c contacts.c nodes.c passage.c)
