#!/usr/bin/env bash
# Compute and time the light curve of a planetary event
source scripts/common.sh

need_build_tools
build build/release -DAELENS_BUILD_EXAMPLES=ON
build/release/bin/example_demo build/light_curve.txt
