"""aelens beside microlux, a JAX code. It is optional, as it is large and slow to compile.

Compiling is not timed. Its default sampling caps the points on a limb, so a large error here need
not be its best.
"""

import math
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version

import numpy as np

from bench.codes import aelens_curve
from bench.comparison import Comparison, compare, tabulate
from bench.curves import Curve, chosen_curves, true_values
from bench.settings import Settings
from bench.timing import Call, race

REL_TOL = 1e-3
# Each length of curve costs over a minute of compiling, so only the commonest is run.
EPOCHS = 1000


def microlux_curve(curve: Curve) -> Call:
    import jax.numpy as jnp
    from microlux import binary_mag

    model, t = curve.model, jnp.asarray(curve.t)
    t0, u0, tE, rho, q, s = (model[name] for name in ("t0", "u0", "tE", "rho", "q", "s"))
    alpha = math.degrees(model["alpha"]) + 180  # it follows MulensModel 2

    def call(factor: float) -> object:
        return np.asarray(binary_mag(t0, u0, tE, rho, q, s * factor, alpha, t, REL_TOL, REL_TOL))

    call(0.999)  # compiles
    return call


def measure(settings: Settings) -> list[Comparison]:
    # JAX starts a thread for each core that the process may use.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    comparisons = []
    for curve in (curve for curve in chosen_curves(settings) if len(curve.t) == EPOCHS):
        calls = [aelens_curve(curve, settings, rel_tol=REL_TOL), microlux_curve(curve)]
        ours, peer = race(calls, settings)
        comparisons.append(compare(curve.name, ours, peer, true_values(curve, 0.0)))
    return comparisons


def run(settings: Settings) -> str:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        comparisons = pool.submit(measure, settings).result()
    return tabulate(comparisons, peer=f"microlux {version('microlux')}")
