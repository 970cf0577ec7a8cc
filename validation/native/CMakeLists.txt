# Loaded by validation/physics/native.py. The hard positions are those of the engine's tests.
add_library(validation_native MODULE
  draw.c landmarks.c seeds.c shoot.c spoke.c witt_mao.c
  ${PROJECT_SOURCE_DIR}/tests/engine/positions.c)
set_target_properties(validation_native PROPERTIES PREFIX "" SUFFIX .so C_VISIBILITY_PRESET default)
target_link_libraries(validation_native PRIVATE test_support aelens::static GSL::gsl m)
target_compile_options(validation_native PRIVATE -fno-math-errno)
