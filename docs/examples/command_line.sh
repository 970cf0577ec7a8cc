#!/usr/bin/env bash
# Every command of aelens, on a planetary event. Writes its files in the current folder.
set -euo pipefail

model=(--s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848.06 --u0 0.133 --tE 61.5 --alpha-deg 43.8)
parallax=(--piEN 0.2 --piEE -0.1 --coords '18:01:16.35 -28:53:42' --time-scale hjd_utc)
three_days=(--span 2452841 2452843 3)

echo "One source: in two bands, then with its centroid and derivatives"
echo 1.12 0.0039 0.16 0.01 0.001 | aelens mag --band linear:0.5 --band quadratic:0.4,0.2
echo 1.12 0.0039 0.16 0.01 0.001 | aelens mag --centroid --jacobian

echo "A light curve: static, with parallax, and with an orbiting lens"
aelens curve "${model[@]}" "${three_days[@]}"
aelens curve "${model[@]}" "${three_days[@]}" "${parallax[@]}"
aelens curve "${model[@]}" "${three_days[@]}" --orbit circular --dalpha-dt 2e-3 --dsz-dt 1e-3

echo "Simulated photometry from the ground and from space, with source flux 9 and blend flux 3"
printf '%s\n' '2452800 0.3 0.4 0.1' '2452900 0.5 0.2 0.1' >satellite.xyz
in_space=(--band linear:0.2 --satellite-xyz satellite.xyz)
simulate() {
    aelens curve "${model[@]}" "${parallax[@]}" --span 2452820 2452870 200 "$@" |
        awk '!/^#/ {print $1, 9 * $2 + 3 + 0.35 * (rand() - 0.5), 0.1}'
}
simulate --u1 0.5 >ground.dat
simulate "${in_space[@]}" >space.dat
aelens chi2 "${model[@]}" "${parallax[@]}" --u1 0.5 --flux ground.dat --flux space.dat "${in_space[@]}"

echo "Images, cusps, and files for gnuplot"
aelens images --s 1 --q 0.5 --x 0.1 --y 0.2
aelens caustics --s 1 --q 0.5 --cusps
aelens images --s 1 --q 0.5 --x 0.1 --y 0.2 --rho 0.1 >outlines.dat
aelens caustics --s 1 --q 0.5 --critical >critical.dat

echo "The roots of z^5 - 1e10"
aelens roots -1e10 0 0 0 0 1
