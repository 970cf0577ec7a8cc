# From a model to positions. Every file in effects/ is one step of the way.
file(GLOB effects CONFIGURE_DEPENDS effects/*.c)
target_sources(aelens_objects PRIVATE effects.c trajectory.c ${effects})
# Orbits.
target_sources(aelens_objects PRIVATE circling.c kepler.c orbit.c stumpff.c)
# The observer's offsets.
target_sources(aelens_objects PRIVATE centers.c dates.c ephemeris.c parallax.c site.c)
