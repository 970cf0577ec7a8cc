"""Simulated events with each of a model's effects, and an independent check of their fits."""

import numpy as np
from scipy.optimize import least_squares

import aelens
from aelens.modelling._fit import LOGARITHMIC

T = np.linspace(8920, 9080, 120)
BINARY = {"s": 0.6, "q": 0.3, "rho": 0.03, "t0": 9000.0, "u0": 0.25, "tE": 40.0, "alpha": 1.0}
SECOND = BINARY | {"t0_2": 9015.0, "u0_2": -0.02, "rho_2": 0.05, "u1_2": 0.5}
XALLARAP = BINARY | {"xi_period": 50.0, "xi_semi_major": 0.05, "xi_node": 0.5}
XALLARAP |= {"xi_inclination": 0.9, "xi_phase": 2.0, "xi_eccentricity": 0.3, "xi_periapsis": 1.0}
SKY = BINARY | {"piEN": 0.2, "piEE": -0.1, "thetaE": 3.0, "muN": -2.0, "muE": 4.0, "piS": 0.12}
SKY |= {"north0": 1.0, "east0": -2.0, "blend_ratio": 0.4, "lens_flux_ratio": 0.2}
MODELS = {
    "second source": SECOND,
    "flux ratio": SECOND | {"flux_ratio": 0.4},
    "xallarap": XALLARAP,
    "shining companion": XALLARAP | {"q_source": 0.6, "rho_2": 0.02},
    "origin": BINARY | {"s": 2.5, "u0": 0.15, "origin": "companion_caustic"},
    "shear": BINARY | {"shear_re": 0.04, "shear_im": -0.03},
    "convergence": BINARY | {"convergence": 0.1},
    "astrometry": SKY,
}
_RANGES = LOGARITHMIC | {"u1_2": (0, 1), "xi_eccentricity": (0, 0.999)}


def parallax_at(t, **change):
    frame = {"coordinates": "269 -30", "t0_par": 9000, "time_scale": "jd_tdb"}
    return aelens.Parallax(t, **frame | change, time_offset=2450000)


def numbers_in(model):
    return [name for name, value in model.items() if isinstance(value, float)]


def event_of(model, seed, noise=0.01):
    rng = np.random.default_rng(seed)
    own = {"parallax": parallax_at(T)} if "piEN" in model else {}
    curves = np.atleast_2d(aelens.light_curve(T, **model, **own))
    flux = np.dot([1, 0.4][: len(curves)], curves) + 0.2
    if "thetaE" in model:
        t = np.linspace(8800, 9500, 30)
        seen = parallax_at(t)
        sky = aelens.astrometry(t, parallax=seen, **model)
        north, east = rng.normal([sky.north, sky.east], 5 * noise)
        errors = 5 * noise, 5 * noise
        own["astrometry"] = aelens.Astrometry(t, north, east, *errors, parallax=seen)
    return aelens.Event([(T, rng.normal(flux, noise), np.full(T.size, noise))], **own)


def random_binary(seed):
    """Return a sparse event, a start near its truth, and bounds that may exclude the truth."""
    rng = np.random.default_rng(seed)
    low, high = [-0.6, -3, -2.7, -0.4, 10, 0], [0.6, 0, -1.7, 0.4, 30, 6.28]
    s, q, rho, u0, tE, alpha = rng.uniform(low, high)
    truth = {"s": np.exp(s), "q": 10**q, "rho": 10**rho, "t0": 0.0, "u0": u0, "tE": tE}
    truth["alpha"] = alpha
    t = np.sort(rng.uniform(-40, 40, 200))
    flux = rng.normal(aelens.light_curve(t, **truth) + 0.1, 0.02)
    blend = [{}, {"min_blend_flux": 0.1}, {"blend_flux": 0.1}][seed % 3]
    factors = np.exp(rng.normal(0, [0.02, 0.2, 0.2, 0.02, 0.02, 0.02, 0.02]))
    start = dict(zip(truth, factors * list(truth.values()), strict=True))
    start["t0"] = rng.normal(0, 0.2)
    bounds = {}
    for name in rng.choice(list(truth), 3, replace=False).tolist() if seed % 4 else ():
        below, above = rng.uniform(0, 1.5) * (rng.uniform() > 0.2), rng.uniform(0.01, 1.5)
        miss = abs(start[name] - truth[name])
        bounds[name] = start[name] - below * miss, start[name] + above * miss
    return aelens.Event([(t, flux, np.full(t.size, 0.02))], **blend), start, bounds


def polished_chi2(event, fit, bounds=None):
    """Return where another method, SciPy's reflective trust region, leads from a fit."""
    start = np.array([fit.model[name] for name in fit.free])
    is_log = np.isin(fit.free, list(LOGARITHMIC))
    ends = np.array([_RANGES.get(name, (-np.inf, np.inf)) for name in fit.free]).T
    for name, (low, high) in (bounds or {}).items():
        column = fit.free.index(name)
        ends[:, column] = ends[:, column].clip(low, high)
    room = ends - start
    room[:, is_log] = np.log(ends[:, is_log] / start[is_log])

    def values_at(x):
        return np.where(is_log, start * np.exp(x * is_log), start + x)

    def at(x, names):
        return event._linearise(names, fit.model | dict(zip(fit.free, values_at(x), strict=True)))

    def residuals(x):
        try:
            return at(x, ()).residuals
        except ValueError:
            return np.full(size, 1e9)

    def jacobian(x):
        return at(x, fit.free).jacobian * np.where(is_log, values_at(x), 1)

    size = at(0 * start, ()).residuals.size
    scale = [0.02 * (fit.model["tE"] if name.startswith("t0") else 1) for name in fit.free]
    return 2 * least_squares(residuals, 0 * start, jacobian, room, x_scale=scale, max_nfev=30).cost
