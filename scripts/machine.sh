#!/usr/bin/env bash
# Usage: machine.sh NAME
# One toolchain of `./dev machines`: fetches it, builds with warnings as errors, and runs the tests.
source scripts/common.sh

# Toolchains are large, so all checkouts share them.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/aelens/$1
folder=build/machines/$1

# Installs the conda-forge packages in $tools, or brings them up to date.
need_conda() {
    if ! command -v micromamba >/dev/null; then
        announce "This needs micromamba on the PATH, to fetch $* from conda-forge."
        exit 1
    fi
    local verb=create
    [[ ! -d $tools/conda-meta ]] || verb=update
    announce "Fetching $* into $tools"
    quietly micromamba "$verb" --yes --prefix "$tools" --override-channels -c conda-forge "$@"
}

# Debian's arm64 packages would replace the host's own, so apt only fetches them, with lists apart.
need_arm_libraries() {
    [[ ! -d $tools/usr ]] || return 0
    announce "Fetching Debian's arm64 libraries into $tools"
    local packages=$tools/packages package
    local apt=(apt-get -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State::Lists="$packages/lists" -o Dir::State::status=/dev/null
        -o Dir::Cache="$packages")
    mkdir -p "$packages/lists/partial"
    quietly "${apt[@]}" update
    (cd "$packages" && quietly "${apt[@]}" download check libsubunit-dev libgsl-dev liberfa-dev)
    for package in "$packages"/*.deb; do
        dpkg-deb --extract "$package" "$packages/unpacked"
    done
    find "$packages/unpacked" -name '*.so' -delete # links to nothing; the archives are used
    mv "$packages/unpacked/usr" "$tools"
    rm -r "$packages"
}

run_ctest() {
    ctest --test-dir "$folder" --parallel "$JOBS" --output-on-failure --no-tests=error "$@"
    sed -n '/^SKIPPED:/p' "$folder/Testing/Temporary/LastTest.log" | sort -u
}

# The suites that hold the results to known values. Emulation is too slow for all the others.
check_aarch64() {
    local suites=(reference images polish vectors2 vectors8 polynomial)
    need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    need_arm_libraries
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu QEMU_CPU=neoverse-n1 CK_TIMEOUT_MULTIPLIER=20
    export PKG_CONFIG_SYSROOT_DIR=$tools PKG_CONFIG_LIBDIR=$tools/usr/lib/aarch64-linux-gnu/pkgconfig
    folder+=${QUICK:+-quick} # with the samples thinned, as they are under the sanitizers
    announce "Building in $folder"
    configure "$folder" -DAELENS_WERROR=ON -DAELENS_BUILD_TESTS=ON -DCMAKE_Fortran_COMPILER=OFF \
        -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
        -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64 \
        -DCMAKE_PREFIX_PATH="$tools/usr" -DCMAKE_C_FLAGS="${QUICK:+-DAELENS_SANITIZED}"
    quietly cmake --build "$folder" --target aelens_cli "${suites[@]/#/test_}"
    run_ctest -R "^($(IFS='|' && echo "${suites[*]}"))\$"
}

# check_compiler COMMAND CONDA_PACKAGE...
# All the C code, against the system's libraries in place of the compiler's own C library.
check_compiler() {
    local compiler=$tools/bin/$1 multiarch flags
    multiarch=$(gcc -print-multiarch)
    flags="--sysroot=/ -idirafter /usr/include/$multiarch -B/usr/lib/$multiarch"
    flags+=" -isystem $tools/include" # an old Clang does not look for its own OpenMP
    export LDFLAGS="-L$tools/lib -Wl,-rpath,$tools/lib"
    need_packages "${PYTHON_PACKAGES[@]}"
    need_conda "${@:2}"
    "$compiler" --version | sed -n 1p
    announce "Building in $folder"
    configure "$folder" -DAELENS_WERROR=ON -DAELENS_BUILD_TESTS=ON -DAELENS_PYTHON=ON \
        -DCMAKE_Fortran_COMPILER=OFF -DCMAKE_C_COMPILER="$compiler" -DCMAKE_C_FLAGS="$flags"
    quietly cmake --build "$folder" -- -k 0 # goes on after a failure, to show every warning
    CC="$compiler $flags" run_ctest # a static client needs the same OpenMP
}

check_free_threaded() {
    need_conda python-freethreading
    "$tools/bin/python" -VV
    "$tools/bin/python" -m venv "$folder/venv"
    announce "Building in $folder"
    "$folder/venv/bin/pip" install --quiet --config-settings build-dir="$folder/build" \
        --config-settings cmake.define.AELENS_WERROR=ON '.[fit,plot]' pytest
    # The tests of units need astropy, which has no wheel for this Python.
    "$folder/venv/bin/python" -X gil=0 -m pytest -ra tests/python --ignore tests/python/test_units.py
}

case $1 in
aarch64) check_aarch64 ;;
newest-gcc) check_compiler gcc gcc ;;
newest-clang) check_compiler clang clang llvm-openmp ;;
oldest-gcc) check_compiler gcc gcc=9 ;;
oldest-clang) check_compiler clang clang=12 llvm-openmp ;;
free-threaded) check_free_threaded ;;
*) exit 2 ;;
esac
