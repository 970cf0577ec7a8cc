"""One least-squares fit of OGLE-2003-BLG-235, on each code's magnifications."""

from collections.abc import Callable
from math import radians
from typing import Any

import numpy as np
from scipy.optimize import least_squares

import aelens
from bench import report
from bench.codes import make_vbm, vbm_parameters
from bench.settings import ROOT, Settings
from bench.timing import race

FOLDER = ROOT.parent / "shared" / "events" / "ob03235"
FILES: dict[str, Any] = {"OB03235_OGLE.tbl.txt": "mag", "OB03235_MOA.tbl.txt": "flux"}
NAMES = ("s", "q", "rho", "t0", "u0", "tE", "alpha")
PUBLISHED = np.array([1.120, 0.0039, 0.00096, 2452848.06, 0.133, 61.5, radians(43.8)])
TARGET = 1640.8
REL_TOL = 1e-4

# The fit varies (p - PUBLISHED) / UNITS, in which one step size serves every difference.
UNITS = np.array([0.01, 0.001, 0.001, 0.1, 0.01, 1.0, 0.01])
STEPS = (1e-2, 1e-3, 1e-4)

Function = Callable[[Any], Any]


def model_at(x: Any) -> dict[str, Any]:
    return dict(zip(NAMES, (PUBLISHED + UNITS * x).tolist(), strict=True))


def vbm_residuals(event: aelens.Event) -> Function:
    vbm = make_vbm(REL_TOL)
    epochs = [data.t.tolist() for data in event.data]

    def residuals(x: Any) -> Any:
        parameters = vbm_parameters(model_at(x), 1.0)
        curves = (np.array(vbm.BinaryLightCurve(parameters, t)[0]) for t in epochs)
        pairs = zip(curves, event.data, strict=True)
        return np.concatenate([aelens.fit_fluxes(a, *data[1:]).residuals for a, data in pairs])

    return residuals


def fit(residuals: Function, derivatives: Function | float) -> tuple[Any, int]:
    """Return the solution and the number of light curves. A number is the step of differences."""
    calls, latest = 0, None

    def counted(x: Any) -> Any:
        nonlocal calls, latest
        calls += 1
        latest = residuals(x)
        return latest

    def jacobian(x: Any) -> Any:
        nonlocal calls
        if callable(derivatives):
            calls += 1
            return derivatives(x)
        here = latest  # SciPy asks for derivatives where it has just asked for residuals
        return np.transpose(
            [(counted(x + derivatives * e) - here) / derivatives for e in np.eye(x.size)]
        )

    return least_squares(counted, np.zeros(len(NAMES)), jacobian, ftol=1e-6).x, calls


def run(settings: Settings) -> str:
    if not FOLDER.is_dir():
        return "Not measured, as there is no ../shared."
    event = aelens.Event(
        aelens.read_photometry(FOLDER / name, kind) for name, kind in FILES.items()
    )
    options = {"rel_tol": REL_TOL, "threads": 1, "isa": settings.isa}

    def ours(x: Any) -> Any:
        return event.residuals(**model_at(x), **options)

    def our_jacobian(x: Any) -> Any:
        return event.jacobian(NAMES, **model_at(x), **options) * UNITS

    def chi2(x: Any) -> float:
        return event.chi2(**model_at(x), rel_tol=1e-6)

    def best_step(residuals: Function) -> float:
        """The quickest of those that reach the target, or else the one that comes nearest."""
        if settings.quick:
            return STEPS[1]
        outcomes = {step: fit(residuals, step) for step in STEPS}
        return min(STEPS, key=lambda h: (max(chi2(outcomes[h][0]), TARGET), outcomes[h][1]))

    theirs = vbm_residuals(event)
    ways: dict[str, tuple[Function, Function | float]] = {
        "aelens, its derivatives": (ours, our_jacobian),
        "aelens, differences": (ours, best_step(ours)),
        "VBM, differences": (theirs, best_step(theirs)),
    }
    timings = race([lambda _, way=way: fit(*way) for way in ways.values()], settings)
    rows = [
        [
            name,
            f"{chi2(timing.value[0]):.2f}",
            str(timing.value[1]),
            report.duration(timing.seconds),
            report.ratio(timing.seconds / timings[0].seconds),
        ]
        for name, timing in zip(ways, timings, strict=True)
    ]
    return report.table(["Code", "chi2", "Light curves", "Time", "Ratio"], rows)
