#!/usr/bin/env bash
# Install everything that the build, the tests and the linters need
source scripts/common.sh

need_test_tools
need_python --requirement scripts/lint-requirements.txt
need_aelens_package test
