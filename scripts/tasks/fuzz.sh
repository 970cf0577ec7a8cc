#!/usr/bin/env bash
# Fuzz the readers, the command line and the C calls under the sanitizers: [SECONDS [TARGETS]]
source scripts/common.sh

seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=(table horizons arguments engine numerics vbm)
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: ./dev fuzz [SECONDS [table|horizons|arguments|engine|numerics|vbm]...]" >&2
    exit 2
fi

# The corpus grows from run to run. An input that fails is saved beside it.
fuzz() {
    local root=$PWD folder=build/fuzz/runs/$1 seeds=()
    mkdir -p "$folder/corpus"
    [[ ! -d tests/fuzz/seeds/$1 ]] || seeds=("$root/tests/fuzz/seeds/$1")
    announce "Fuzzing $1 for $seconds s"
    if (cd "$folder" && OMP_NUM_THREADS=1 UBSAN_OPTIONS=print_stacktrace=1 nice \
        "$root/build/fuzz/bin/fuzz_$1" -max_total_time="$seconds" -timeout=60 -max_len=1024 \
        -len_control=0 -entropic_scale_per_exec_time=1 corpus "${seeds[@]}" </dev/null &>log); then
        tail -n 1 "$folder/log"
    else
        tail -n 40 "$folder/log"
        return 1
    fi
}

need_clang
announce "Building in build/fuzz"
configure build/fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS=-fsanitize=fuzzer-no-link \
    -DCMAKE_BUILD_TYPE=RelWithDebInfo -DAELENS_SANITIZE=address,undefined \
    -DAELENS_BUILD_TESTS=ON -DAELENS_FUZZ=ON
quietly cmake --build build/fuzz --target "${targets[@]/#/fuzz_}"

failed=()
for target in "${targets[@]}"; do
    fuzz "$target" || failed+=("$target")
done
if ((${#failed[@]} > 0)); then
    announce "Failed: ${failed[*]}. The inputs and logs are in build/fuzz/runs."
    exit 1
fi
