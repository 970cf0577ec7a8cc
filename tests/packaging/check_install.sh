#!/usr/bin/env bash
# Usage: check_install.sh BUILD_FOLDER LIBDIR
# Installs, moves the installed tree, and builds clients against it in every supported way.
set -euxo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$(dirname "${BASH_SOURCE[0]}")/client" "$scratch"
cmake --install "$1" --prefix "$scratch/installed"
cd "$scratch"
mv installed moved
libdir=$scratch/moved/$2
read -ra cc <<<"${CC:-cc} ${LDFLAGS:-}"

moved/bin/aelens --version

cmake -S client -B build -DCMAKE_PREFIX_PATH="$scratch/moved"
cmake --build build
build/shared_client
build/static_client
build/cxx_client
build/vbm_client

export PKG_CONFIG_PATH=$libdir/pkgconfig
read -ra flags < <(pkg-config --cflags --libs aelens)
"${cc[@]}" client/client.c "${flags[@]}" -o shared_client
LD_LIBRARY_PATH=$libdir ./shared_client

read -ra vbm_flags < <(pkg-config --cflags aelens-vbm)
"${CXX:-c++}" -E client/vbm_client.cpp "${vbm_flags[@]}" -o /dev/null

if command -v gfortran >/dev/null; then
    gfortran "$(pkg-config --variable=fortran_module aelens)" client/fortran/client.f90 \
        "${flags[@]}" -o fortran_client
    LD_LIBRARY_PATH=$libdir ./fortran_client
    cmake -S client/fortran -B fortran_build -DCMAKE_PREFIX_PATH="$scratch/moved"
    cmake --build fortran_build
    fortran_build/client
fi

rm "$libdir"/libaelens.so*
read -ra flags < <(pkg-config --static --cflags --libs aelens)
"${cc[@]}" client/client.c "${flags[@]}" -o static_client
./static_client
build/static_client
