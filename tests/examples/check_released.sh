#!/usr/bin/env bash
# Usage: check_released.sh compiled SHARED_LIBRARY COMMAND
#        check_released.sh python|slow-python PYTHON
# The examples of release 1.0, as they were written then, give their answers on today's product.
set -euo pipefail
release=1644a48
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
if ! git -C "$checkout" cat-file -e "$release^{commit}" 2>/dev/null; then
    echo "SKIPPED: the examples of release 1.0, as this is no git checkout that holds it"
    exit 0
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/release"
ln -s "$checkout/../shared" "$scratch/shared"
cd "$scratch/release"
git -C "$checkout" archive "$release" include docs/examples tests/examples | tar -x
export OMP_WAIT_POLICY=passive MPLBACKEND=Agg

run() {
    output=$("$@")
    echo "$output"
}

# expect TEXT NUMBER...: a line that holds the text holds each number too, to three digits.
expect() {
    awk -v text="$1" -v numbers="${*:2}" '
        function holds(wanted,    rest, ratio) {
            for (rest = $0; match(rest, /-?[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?/); ) {
                ratio = substr(rest, RSTART, RLENGTH) / wanted
                if (ratio > 0.999 && ratio < 1.001) return 1
                rest = substr(rest, RSTART + RLENGTH)
            }
            return 0
        }
        index($0, text) {
            missing = 0
            for (i = split(numbers, list); i > 0; i--) missing += !holds(list[i])
            found = found || !missing
        }
        END { if (!found) { print "No line with \"" text "\" holds " numbers; exit 1 } }' <<<"$output"
}

check_c() {
    local name cc gsl
    read -ra cc <<<"${CC:-cc}"
    read -ra gsl < <(pkg-config --cflags --libs gsl)
    for name in demo fit_gsl light_curve roots; do
        "${cc[@]}" -Iinclude "docs/examples/$name.c" "${link[@]}" "${gsl[@]}" -o "$name"
    done
    ./demo curve.txt
    run awk '!/^#/ { sum += $2; if ($2 > peak) peak = $2 } END { print "A", sum, peak }' curve.txt
    expect A 32464.1 12.9887
    run ./light_curve
    expect "-0.5 " 35.095
    expect " 0.0 " 49.164
    run ./roots
    expect iterations -2 1 -1
    bash tests/examples/check_fit.sh ../shared ./fit_gsl
}

check_fortran() {
    if ! command -v gfortran >/dev/null; then
        echo "SKIPPED: the Fortran example of release 1.0, as there is no gfortran"
        return
    fi
    gfortran include/aelens/aelens.f90 docs/examples/fit_fortran.f90 "${link[@]}" -o fit_fortran
    bash tests/examples/check_fit.sh ../shared ./fit_fortran
}

check_shell() {
    PATH=$(dirname "$1"):$PATH run bash docs/examples/command_line.sh
    expect ok 7.31574 0.361979 32.9894 -228.636
    expect "2452842 " 12.9613 0.163175 -0.0277927
    expect "2452842 " 12.9230 0.163727 -0.0280925
    expect "2452842 " 5.27156 0.162826 -0.0297683
    expect " -1" 0.291974 -0.0669699 0.0731141
    expect " " 30.9017 95.1057
    # The noise comes from awk's own generator.
    awk '$1 == "total" && $2 == 400 && $3 > 300 && $3 < 500 { found = 1 } END { exit !found }' \
        <<<"$output"
}

check_python() {
    run "$1" docs/examples/centroid.py
    expect "day   25" 2.664 0.084
    run "$1" docs/examples/derivatives.py
    expect " q =" 0.0039 1.1e-05
    run "$1" docs/examples/limb_darkening.py
    expect quadratic 13.182
    expect table 13.150
    run "$1" docs/examples/orbital_motion.py
    expect keplerian 0.973 1.214 11.61
    run "$1" docs/examples/parallax.py
    expect Earth 10.57 2.16
    expect satellite 9.73 12.8
}

case $1 in
compiled)
    link=("$2" "-Wl,-rpath,$(dirname "$2")" -lm)
    check_c
    check_fortran
    check_shell "$3"
    ;;
python) check_python "$2" ;;
slow-python) "$2" -m pytest -q -ra tests/examples ;; # the release's own tests of every example
*) exit 2 ;;
esac
