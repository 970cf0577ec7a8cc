target_sources(aelens_objects PRIVATE blend.c centroid_slopes.c compose.c curve.c light.c light_curve.c
                                      sky.c)
