#!/usr/bin/env bash
# Build the sdist and a portable wheel in dist/, and test installs of both and of the git URL
source scripts/common.sh

need_build_tools
need_packages git
need_python build auditwheel patchelf wheel

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

announce "Building the sdist, and the wheel from it"
quietly python -m build --outdir "$scratch/built"
quietly auditwheel repair --wheel-dir "$scratch/repaired" "$scratch"/built/*.whl

# The libraries that the wheel now carries ask that their notices go with them.
quietly wheel unpack --dest "$scratch/unpacked" "$scratch"/repaired/*.whl
licenses=$(echo "$scratch"/unpacked/*/*.dist-info/licenses)
for package in libgsl-dev liberfa-dev libgomp1; do
    cp "/usr/share/doc/$package/copyright" "$licenses/$package.copyright" ||
        announce "Add the notice of $package to the wheel before you distribute it."
done

mkdir -p dist
rm -f dist/aelens-*
cp "$scratch"/built/*.tar.gz dist
quietly wheel pack --dest-dir dist "$scratch"/unpacked/*

bash tests/packaging/check_python.sh dist/aelens-*.tar.gz dist/aelens-*.whl

announce "Running the Python examples of release 1.0"
need_aelens_package test
bash tests/examples/check_released.sh slow-python python

ls dist/aelens-*
