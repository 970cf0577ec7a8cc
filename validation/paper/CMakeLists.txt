add_executable(paper_results
  accuracy.c deflation.c lens_quintics.c main.c measure.c plain_aberth.c polynomials.c solvers.c
  speed.c)
target_link_libraries(paper_results PRIVATE aelens::static GSL::gsl m)
target_compile_definitions(paper_results PRIVATE _POSIX_C_SOURCE=200809L)

# As the library is built, so that the baselines are timed fairly.
target_compile_options(paper_results PRIVATE -fno-math-errno)
