#!/usr/bin/env bash
# Rerun the root-finding paper's results and refresh docs/polynomials.md (unless --no-docs)
source scripts/common.sh

need_build_tools
need_python numpy matplotlib
announce "Building in build/release"
configure build/release -DAELENS_BUILD_VALIDATION=ON
quietly cmake --build build/release --target paper_results

# NumPy is timed by the clock of one thread.
OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 \
    python validation/paper/rerun.py build/release/bin/paper_results "$@"
