#!/usr/bin/env bash
# Usage: check_fit.sh SHARED_FOLDER COMMAND...
# A fit example finds the model of its simulated data, and the best one of OGLE-2003-BLG-235.
set -euo pipefail
event=$1/events/ob03235
shift

# expect NAME LOW HIGH
expect() {
    awk -v name="$1" -v low="$2" -v high="$3" '
        $1 == name && $3 ~ /^[0-9]/ && $3 + 0 >= low && $3 + 0 <= high { found = 1 }
        END { if (!found) { print name " is not from " low " to " high; exit 1 } }' <<<"$output"
}

# Within four standard errors, which leaves out the start.
output=$("$@")
echo "$output"
expect s 1.0965 1.1035
expect q 0.00363 0.00437
expect rho 0.00935 0.01065
expect chi2 450 730
grep -Eq '^s += [0-9.]+ \+- (0\.000[7-9]|[7-9]\.[0-9]E-04)' <<<"$output" # its standard error

start=(1.120 0.0039 0.00096 2452848.06 0.133 61.5 0.764454)

# test_fit_results.py gives the Python examples the same bad input, without a process for each.
if [[ $* != *.py ]]; then
    program=("$@")
    folder=$(mktemp -d)
    trap 'rm -r "$folder"' EXIT
    seq -f '%.0f 19 0.1' 2452840 2452859 >"$folder/good.dat"
    head -n 8 "$folder/good.dat" >"$folder/short.dat"
    sed '2s/ 19 / x /' "$folder/good.dat" >"$folder/bad.dat"

    # refuses MESSAGE FILE NUMBER...
    refuses() {
        local status=0
        output=$("${program[@]}" "${@:3}" mag "$folder/$2" 2>&1) || status=$?
        if [[ $status != 1 || $output != *"$1"* ]]; then
            echo "Expected status 1 and '$1', but got $status and: $output"
            exit 1
        fi
    }
    refuses absent.dat absent.dat "${start[@]}"
    refuses bad.dat:2: bad.dat "${start[@]}"
    refuses "fewer points" short.dat "${start[@]}"
    refuses radians good.dat "${start[@]/0.764454/43.8}"
    refuses positive good.dat "${start[@]/0.00096/0}"
    refuses "one scale" good.dat "${start[@]/2452848/2848}"
fi

if [[ ! -d $event ]]; then
    echo "SKIPPED: the fit of ob03235, as there is no ../shared"
    exit 0
fi
output=$("$@" "${start[@]}" mag "$event/OB03235_OGLE.tbl.txt" flux "$event/OB03235_MOA.tbl.txt")
echo "$output"
expect chi2 1640 1640.8
