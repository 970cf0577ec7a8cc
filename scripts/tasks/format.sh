#!/usr/bin/env bash
# Format the C and Python sources, or those under the paths given
source scripts/common.sh

need_packages git
need_python --requirement scripts/lint-requirements.txt
list_files "$@" | sed -nE '/\.(c|h|cpp)$/p' | xargs -r -d '\n' clang-format -i
ruff check --quiet --select I --fix "$@"
ruff format --quiet "$@"
