#!/usr/bin/env bash
# Usage: check_python.sh SDIST WHEEL
# Installs the Python package as users do, each way into an empty environment outside the checkout.
source scripts/common.sh

checkout=$PWD
sdist=$(realpath "$1")
wheel=$(realpath "$2")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH

fail() {
    announce "Failed: $*"
    exit 1
}

# check_install NAME REQUIREMENT
check_install() {
    announce "Installing from the $1"
    python -m venv --without-pip "$1"
    quietly pip --python "$1/bin/python" install "$2"
    "$1/bin/python" -I -W error - <"$checkout/tests/packaging/use_package.py"
}

# The wheel's module, library and command must find these libraries in the wheel itself.
check_bundled() {
    local binary count=0
    while IFS= read -r binary; do
        if ldd "$binary" | grep -E 'gsl|erfa|omp|not found' | grep -v '/aelens\.libs/'; then
            fail "$binary needs a library that the wheel does not carry"
        fi
        count=$((count + 1))
    done < <(find wheel/lib -type f \
        \( -path '*/aelens/_core*.so' -o -name aelens -o -name 'libaelens.*' \))
    ((count == 3)) || fail "the wheel should hold a module, a library and a command, not $count"
}

check_advice_without_gsl() {
    announce "Building without GSL"
    if pip wheel --no-deps --config-settings cmake.define.CMAKE_DISABLE_FIND_PACKAGE_GSL=ON \
        "$sdist" &>without_gsl.log; then
        fail "the build went through without GSL"
    fi
    grep -q "apt install libgsl-dev" without_gsl.log || fail "the build did not say how to get GSL"
}

check_install wheel "$wheel"
check_bundled
check_install sdist "$sdist"
check_install git-url "git+file://$checkout" # the last commit, without uncommitted changes
check_advice_without_gsl
