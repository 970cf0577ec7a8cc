#!/usr/bin/env bash
# Run the threaded calls under ThreadSanitizer
source scripts/common.sh

need_clang
announce "Building in build/race"
configure build/race -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=RelWithDebInfo \
    -DAELENS_SANITIZE=thread -DAELENS_BUILD_TESTS=ON
quietly cmake --build build/race --target test_shared_objects

# Archer, which comes with LLVM's OpenMP, tells the sanitizer how OpenMP synchronises.
OMP_TOOL_LIBRARIES=$(clang -print-resource-dir)/../../libarcher.so \
    TSAN_OPTIONS="suppressions=tests/threads/tsan.supp halt_on_error=1" CK_FORK=no \
    build/race/bin/test_shared_objects
