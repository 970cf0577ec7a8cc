"""A model that cannot fit has large residuals, whose curvature MINPACK ignores."""

import os

import numpy as np
import pytest
from effects import random_binary
from scipy.optimize import minimize

from aelens.modelling._fit.surface import Surface

ONE_MASS = {"s": 1.0, "q": 0.0, "alpha": 0.0}
# With each of these, MINPACK stops while chi2 still falls.
STALLS = [("two sources", seed) for seed in (166, 171, 246, 310)]
STALLS += [("one source", seed) for seed in (120, 224, 226, 266)]
STALLS += [("another binary", seed) for seed in (60, 167, 247, 318)]
# AELENS_FIT_STARTS=600 makes a sweep, in which about one fit in 200 fails.
SEEDS = range(150, 150 + int(os.environ.get("AELENS_FIT_STARTS", "0")))
SWEEP = [(kind, seed) for kind in dict(STALLS) for seed in SEEDS]


def wrong_start(kind, seed):
    rng = np.random.default_rng(seed + 99)
    event, start, _ = random_binary(3 * seed)
    path = {name: start[name] for name in ("t0", "u0", "tE")}
    if kind == "another binary":
        return event, random_binary(3 * seed + 1000)[1] | path
    path["rho"] = 10 ** rng.uniform(-2, -0.5)
    if kind == "two sources":
        path |= {"t0_2": rng.normal(0, 8), "u0_2": rng.uniform(0.01, 0.2)}
        path["rho_2"] = 10 ** rng.uniform(-2, -1)
    return event, path


def chi2_after_bfgs(event, fit):
    surface = Surface(event._linearise, fit.free, fit.model, {})
    origin = surface.lowest
    _, strengths, directions = np.linalg.svd(origin.slopes, full_matrices=False)
    basis = 0.3 * directions.T / np.maximum(strengths, 30)

    def chi2_and_gradient(x):
        try:
            point = surface.step(origin, basis @ x)
        except ValueError:
            return 1e30, 0 * x
        return point.chi2, 2 * point.residuals @ point.slopes @ basis

    minimize(chi2_and_gradient, 0 * strengths, jac=True, method="BFGS", options={"maxiter": 30})
    return surface.lowest.chi2


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::UserWarning")
@pytest.mark.parametrize(("kind", "seed"), STALLS + SWEEP)
def test_a_wrong_model_has_converged_only_at_a_minimum(kind, seed):
    event, start = wrong_start(kind, seed)
    fit = event.fit(start, **ONE_MASS | start)
    assert np.isfinite(fit.chi2) and fit.chi2 < event.chi2(**ONE_MASS | start)
    chi2_per_point = fit.chi2 / event.data[0].t.size
    assert not fit.converged or chi2_after_bfgs(event, fit) > fit.chi2 - chi2_per_point
