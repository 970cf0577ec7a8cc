# The source's path and the lens's orbit.
target_sources(aelens_objects PRIVATE chain.c kepler.c orbit.c place.c stumpff.c trajectory.c)
# Further masses.
target_sources(aelens_objects PRIVATE circling.c masses.c)
# The observer's offsets.
target_sources(aelens_objects PRIVATE centers.c dates.c ephemeris.c parallax.c)

# Clang warns of each `omp simd` loop that it leaves scalar, as it must under the sanitizers.
target_compile_options(aelens_objects PRIVATE $<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
