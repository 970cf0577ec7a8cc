#!/usr/bin/env bash
# Build and test for aarch64, with the newest and oldest compilers, and without the GIL: [NAMES]
source scripts/common.sh

known=(aarch64 newest-gcc newest-clang oldest-gcc oldest-clang free-threaded)
machines=("$@")
((${#machines[@]} > 0)) || machines=("${known[@]}")
for machine in "${machines[@]}"; do
    if [[ " ${known[*]} " != *" $machine "* ]]; then
        echo "Usage: ./dev machines [NAME]..., with names among: ${known[*]}" >&2
        exit 2
    fi
done

need_test_tools
failed=()
for machine in "${machines[@]}"; do
    announce "Machine: $machine"
    bash scripts/machine.sh "$machine" || failed+=("$machine")
done
if ((${#failed[@]} > 0)); then
    announce "Failed: ${failed[*]}. The builds are in build/machines."
    exit 1
fi
