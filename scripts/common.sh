# shellcheck shell=bash
# What the tasks share. They run in the root of the checkout.
set -euo pipefail

BUILD_PACKAGES=(gcc libc6-dev cmake ninja-build libgsl-dev liberfa-dev)
TEST_PACKAGES=(check pkg-config g++ gfortran openmpi-bin git)
PYTHON_PACKAGES=(python3 python3-venv python3-dev)

JOBS=${JOBS:-$(getconf _NPROCESSORS_ONLN)}
export CMAKE_BUILD_PARALLEL_LEVEL=$JOBS
export PIP_DISABLE_PIP_VERSION_CHECK=1

announce() {
    printf '==> %s\n' "$*" >&2
}

# Shows a command's output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    if ((status != 0)); then
        printf '%s\n' "$output" >&2
    fi
    return "$status"
}

# Installs those of the named Debian packages that are missing. Where it cannot, the task goes on:
# the software may have come another way, and CMake names what it does not find.
need_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0

    announce "Installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
    # One broken source fails the update, and need not matter to these packages.
    quietly "${apt[@]}" update || true
    quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" ||
        announce "Going on without them. As root, run: apt-get install ${missing[*]}"
}

need_build_tools() {
    need_packages "${BUILD_PACKAGES[@]}"
}

need_test_tools() {
    need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
}

# Clang with its sanitizers, libFuzzer and OpenMP.
need_clang() {
    need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}" clang libomp-dev
    local runtime
    runtime=$(clang -print-resource-dir)/lib
    [[ -d $runtime ]] || need_packages "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev"
}

# Activates .venv, and passes any arguments to `pip install`.
need_python() {
    need_packages "${PYTHON_PACKAGES[@]}"
    if ! .venv/bin/pip --version &>/dev/null; then
        announce "Creating .venv"
        "${PYTHON:-python3}" -m venv --clear .venv
    fi
    export VIRTUAL_ENV=$PWD/.venv PATH=$PWD/.venv/bin:$PATH
    if (($# > 0)); then
        announce "pip install $*"
        pip install --quiet "$@"
    fi
}

# Builds the Python package from this checkout into .venv, with the extras named, such as "test".
# The build folder is kept, so that only what changed is compiled again.
need_aelens_package() {
    need_build_tools
    need_python --config-settings build-dir=build/python ".${1:+[$1]}"
}

# configure FOLDER [CMAKE OPTIONS]. A newer compiler's warnings stop CI, but not a user.
configure() {
    local werror=OFF
    [[ ${CI:-} != true ]] || werror=ON
    if command -v ninja >/dev/null; then
        export CMAKE_GENERATOR=Ninja
    fi
    quietly cmake -S . -B "$1" -DAELENS_WERROR=$werror "${@:2}"
}

# build FOLDER [CMAKE OPTIONS]
build() {
    announce "Building in $1"
    configure "$@"
    quietly cmake --build "$1"
}

# The project's files that match the patterns, whether or not they are committed yet.
list_files() {
    local file
    git ls-files --cached --others --exclude-standard -- "$@" | while IFS= read -r file; do
        [[ ! -f $file ]] || printf '%s\n' "$file"
    done
}
