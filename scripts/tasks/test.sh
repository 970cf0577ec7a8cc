#!/usr/bin/env bash
# Run all tests, or one stage: c, sanitized or python, with options for ctest or pytest
source scripts/common.sh

run_ctest() {
    ctest --test-dir "$1" --parallel "$JOBS" --output-on-failure --no-tests=error "${@:2}"
    sed -n '/^SKIPPED:/p' "$1/Testing/Temporary/LastTest.log" | sort -u
}

test_c() {
    build build/release -DAELENS_BUILD_TESTS=ON
    run_ctest build/release "$@"
}

# These flags compile in little over half the time of -O2 -g, and the tests run as fast.
test_sanitized() {
    build build/sanitized -DAELENS_BUILD_TESTS=ON -DCMAKE_BUILD_TYPE=RelWithDebInfo \
        "-DCMAKE_C_FLAGS_RELWITHDEBINFO=-O1 -g1 -DNDEBUG" \
        -DAELENS_SANITIZE=address,undefined,float-cast-overflow
    UBSAN_OPTIONS=print_stacktrace=1 run_ctest build/sanitized "$@"
}

test_python() {
    need_aelens_package test
    pytest -ra "$@"
}

case ${1:-} in
"") stages=(c sanitized python) ;;
c | sanitized | python) stages=("$1") ;;
*)
    echo "Usage: ./dev test [c|sanitized|python [OPTIONS]]" >&2
    exit 2
    ;;
esac

need_test_tools
for stage in "${stages[@]}"; do
    "test_$stage" "${@:2}"
done
