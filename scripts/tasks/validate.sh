#!/usr/bin/env bash
# Check the physics, rerun the paper and refresh their pages; see ./dev validate --help
source scripts/common.sh

need_test_tools
need_aelens_package
need_python matplotlib
announce "Building in build/release"
configure build/release -DAELENS_BUILD_TESTS=ON
quietly cmake --build build/release --target validation_native

OPENBLAS_NUM_THREADS=1 python -m validation.physics "$@"

# Any other option asks for only a part of the physics.
case $* in
"" | --no-docs) ./dev paper "$@" ;;
esac
