#!/usr/bin/env bash
# Usage: check_symbols.sh INCLUDE_FOLDER SHARED_LIBRARY STATIC_LIBRARY
# Both libraries export the functions of the headers and no others, and never print or exit.
set -euo pipefail
headers=$1 shared=$2 static=$3

declared() {
    grep -hv '^#' "$headers"/aelens/{,vbm/}*.h | tr '\n' ' ' |
        grep -oE 'AELENS_API [a-z][^(;]*\(' | sed -E 's/.*[ *]([A-Za-z0-9_]+)\($/\1/' | sort
}

symbols() {
    nm --portability "$@" | awk 'NF > 1 && !/:$/ { sub(/@.*/, "", $1); print $1 }' | sort
}

expected=$(declared)
grep -qx aelens_version <<<"$expected"
if grep -v '^aelens_' <<<"$expected"; then
    echo "The headers declare the names above without the prefix."
    exit 1
fi

echo "Declared (<) against exported (>), shared library and then static:"
diff <(echo "$expected") <(symbols --dynamic --defined-only "$shared")
diff <(echo "$expected") <(symbols --extern-only --defined-only "$static")

forbidden='(__)?v?f?printf(_chk)?|f?puts|putchar|perror|_?exit|abort|__assert_fail'
if symbols --undefined-only "$static" | grep -xE "$forbidden|gsl_set_error_handler.*"; then
    echo "The library must not call the functions above."
    exit 1
fi
