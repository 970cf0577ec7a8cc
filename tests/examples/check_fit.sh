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

start=(1.120 0.0039 0.00096 2452848.06 0.133 61.5 0.764454)
if output=$("$@" "${start[@]}" mag absent.dat 2>&1) || [[ $output != *absent.dat* ]]; then
    echo "An absent file must be an error that names it."
    exit 1
fi

if [[ ! -d $event ]]; then
    echo "SKIPPED: the fit of ob03235, as there is no ../shared"
    exit 0
fi
output=$("$@" "${start[@]}" mag "$event/OB03235_OGLE.tbl.txt" flux "$event/OB03235_MOA.tbl.txt")
echo "$output"
expect chi2 1640 1640.8
