# The source's path and the lens's orbit.
target_sources(aelens_objects PRIVATE chain.c kepler.c orbit.c place.c stumpff.c trajectory.c)
# The observer's offsets.
target_sources(aelens_objects PRIVATE coordinates.c dates.c decimal.c ephemeris.c parallax.c)
# JPL Horizons files.
target_sources(aelens_objects PRIVATE horizons.c horizons_file.c horizons_header.c lines.c)
