# VBMicrolensing's conventions go into the library, but see only its public headers.
aelens_add_objects(aelens_vbm_objects approach.c curve.c light.c magnifications.c memo.c observer.c
                                      orbits.c outlines.c roots.c scene.c shear.c state.c sun.c
                                      tables.c target.c vectors.c)
set_target_properties(aelens_vbm_objects PROPERTIES INCLUDE_DIRECTORIES
                                                    ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(aelens_vbm_objects PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(aelens_vbm_objects PRIVATE ERFA::erfa OpenMP::OpenMP_C)
