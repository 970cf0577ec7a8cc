"""One line makes MulensModel use aelens in place of VBMicrolensing."""

import time

import MulensModel
import numpy as np

import aelens.vbm

model = MulensModel.Model(
    {"t_0": 0.0, "u_0": 0.05, "t_E": 30.0, "rho": 0.01, "s": 0.9, "q": 0.1, "alpha": 57.0}
)
model.default_magnification_method = "VBM"
epochs = np.linspace(-15, 15, 1000)


def timed_curve(name: str) -> np.ndarray:
    start = time.perf_counter()
    curve = np.asarray(model.get_magnification(epochs))
    print(f"{name:15} {1e3 * (time.perf_counter() - start):6.1f} ms")
    return curve


before = timed_curve("VBMicrolensing")
aelens.vbm.install()
after = timed_curve("aelens")
print(f"Largest difference: {np.abs(after - before).max():.1e}, at MulensModel's tolerance of 1e-3")
