#!/usr/bin/env bash
# Time aelens beside its peers; see ./dev bench --help
source scripts/common.sh

peers=(VBMicrolensing MulensModel pyLIMA)
[[ " $* " != *" microlux "* ]] || peers+=(microlux)
[[ " $* " != *" rtmodel "* ]] || need_packages g++
need_python --upgrade "${peers[@]}" matplotlib scipy
need_aelens_package
if [[ " $* " != *" rtmodel "* || " $* " == *" kernel "* ]]; then
    configure build/release -DAELENS_BUILD_BENCH=ON
    quietly cmake --build build/release --target bench_kernels
fi

# NumPy's idle threads would compete with the code being timed.
OPENBLAS_NUM_THREADS=1 python -m bench "$@"
