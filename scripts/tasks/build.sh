#!/usr/bin/env bash
# Build the libraries and the command into build/release; takes CMake options
source scripts/common.sh

need_build_tools
build build/release "$@"
announce "The programs are in build/release/bin, the libraries in build/release/lib"
