#!/usr/bin/env bash
# Usage: check_sources.sh SOURCE_FOLDER
# Finds what passes every other test here, and goes wrong on another machine or in another program.
set -euo pipefail
cd "$1"

# forbid PATTERN ADVICE [GREP OPTIONS]
forbid() {
    if grep -rnE --include='*.[ch]' "${@:3}" "$1" src include; then
        echo "$2"
        exit 1
    fi
}

[[ -d src && -d include ]]
forbid 'long +double|\bstrtold\b|\bLDBL_' "That type may be no wider than double: use simd/wide.h."
forbid 'pragma +omp +parallel' "That region can hang in a forked child: use engine/region.h." \
    --exclude=region.c
