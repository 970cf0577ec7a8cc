"""Uses an installed package, and each library that it depends on."""

import ctypes
import math
import subprocess
import sys
from importlib import resources
from pathlib import Path

import aelens
import aelens.vbm

assert Path(aelens.__file__).resolve().is_relative_to(Path(sys.prefix).resolve())
assert (resources.files("aelens") / "py.typed").is_file()

# A source on a fold, with its value from quadrature in long doubles.
FOLD = (
    1.4009368314522153,
    0.004910646739044312,
    0.576266939381018,
    0.005411126097681173,
    0.007935114500356685,
)
EXPECTED = 5.61067824666
s, q, x, y, rho = FOLD

values = aelens.light_curve([-x] * 1000, s=s, q=q, rho=rho, t0=0, u0=-y, tE=1, alpha=0, threads=2)
assert all(math.isclose(value, EXPECTED, rel_tol=1e-4) for value in values)

parallax = aelens.Parallax([2457290], t0_par=2457200, time_scale="hjd_utc", coordinates="270 -30")
assert 0.1 < abs(parallax.east[0]) < 2
assert math.isclose(aelens.fit_fluxes([1, 2, 3], [5, 7, 9], 1).source_flux, 2)

command = [Path(sys.prefix) / "bin" / "aelens", "mag"]
output = subprocess.check_output(command, input=" ".join(map(str, FOLD)), text=True)
value, _, status = output.splitlines()[-1].split()
assert status == "ok" and math.isclose(float(value), EXPECTED, rel_tol=1e-4)

# What RTModel's build takes.
assert ctypes.CDLL(str(aelens.vbm.library())).aelens_vbm_curve
assert (aelens.vbm.include_dirs()[1] / "VBMicrolensingLibrary.h").is_file()
assert (resources.files("aelens.rtmodel") / "stand_in" / "link.cmake").is_file()
