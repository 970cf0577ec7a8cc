"""Fits a binary lens with SciPy's least_squares and the library's derivatives.

    python fit_scipy.py S Q RHO T0 U0 TE ALPHA {mag|flux} FILE [{mag|flux} FILE]...

The numbers are the starting model. Without arguments it fits simulated data.
"""

import sys
from typing import Any

import numpy as np
from scipy.optimize import least_squares

import aelens

NAMES = ("s", "q", "rho", "t0", "u0", "tE", "alpha")
Model = dict[str, Any]


def simulate() -> tuple[aelens.Event, Model]:
    truth: Model = dict(zip(NAMES, (1.1, 0.004, 0.01, 100, 0.1, 30, 0.8), strict=True))
    t = np.linspace(70, 130, 600)
    flux = np.random.default_rng(1).normal(100 * aelens.light_curve(t, **truth) + 20, 5)
    start = dict(zip(NAMES, (1.105, 0.0045, 0.012, 100.1, 0.102, 29, 0.81), strict=True))
    return aelens.Event([(t, flux, np.full(t.size, 5.0))]), start


def read_arguments(words: list[Any]) -> tuple[aelens.Event, Model]:
    numbers, kinds, paths = words[:7], words[7::2], words[8::2]
    if not paths or len(kinds) != len(paths):
        sys.exit(__doc__)
    event = aelens.Event(map(aelens.read_photometry, paths, kinds))
    start: Model = dict(zip(NAMES, map(float, numbers), strict=True))
    if min(start["s"], start["q"], start["rho"], start["tE"]) <= 0:
        sys.exit("s, q, rho and tE must be positive")
    if abs(start["alpha"]) > 4 * np.pi:
        sys.exit("alpha must be in radians")
    if sum(data.t.size - 2 for data in event.data) < len(NAMES):  # each set has two fluxes
        sys.exit("there are fewer points than unknowns")
    if any(np.ptp(values) < 1e-12 for values in event.magnifications(**start)):
        sys.exit("the model is constant over a file: are its times and t0 on one scale?")
    return event, start


def main() -> None:
    event, start = read_arguments(sys.argv[1:]) if sys.argv[1:] else simulate()

    # SciPy's tolerance on x is relative, so t0 counts from its start, not from Julian day 0.
    origin = np.array([start["t0"] if name == "t0" else 0.0 for name in NAMES])

    def model(x: Any) -> Model:
        return dict(zip(NAMES, x + origin, strict=True))

    fit = least_squares(
        lambda x: event.residuals(**model(x)),
        np.array([start[name] for name in NAMES]) - origin,
        jac=lambda x: event.jacobian(NAMES, **model(x)),
        bounds=([0 if name in ("s", "q", "rho", "tE") else -np.inf for name in NAMES], np.inf),
        x_scale="jac",
    )

    errors = np.sqrt(np.linalg.inv(fit.jac.T @ fit.jac).diagonal())
    for (name, value), error in zip(model(fit.x).items(), errors, strict=True):
        print(f"{name:5} = {value:.11g} +- {error:.2g}")
    print(f"chi2  = {2 * fit.cost:.3f} for {fit.fun.size} points")
    if not fit.success:
        sys.exit(fit.message)


if __name__ == "__main__":
    try:
        main()
    except (OSError, ValueError) as problem:
        sys.exit(str(problem))
