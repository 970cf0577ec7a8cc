"""Simulated events, each of which follows from its seed alone."""

import math
from typing import Any, NamedTuple

import numpy as np

import aelens
from bench import roman
from bench.curves import Array

# The data challenge counts a planet as detected if it gains this much over a single lens.
DETECTED = 160.0


class Case(NamedTuple):
    name: str
    event: aelens.Event
    target: float  # the chi2 of the true or published model
    truth: dict[str, Any]


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def observe(
    rng: np.random.Generator, t: Array, model: dict[str, Any], precision: float, share: float
) -> aelens.Photometry:
    """The source gives `share` of the baseline, whose noise is half sky and half photons."""
    flux = share * aelens.light_curve(t, **model, rel_tol=1e-5, threads=1) + 1 - share
    error = np.hypot(precision * np.sqrt((1 + flux) / 2), 1e-3 * flux)
    return aelens.Photometry(t, rng.normal(flux, error), error)


def detected(name: str, data: list[aelens.Photometry], model: dict[str, Any]) -> Case | None:
    """Return the case if no single lens near the truth fits it."""
    event, options = aelens.Event(data), {"threads": 1}
    target = event.chi2(**model, **options)
    single: dict[str, Any] = model | options | {"q": 0.0, "rho": 0.0}
    if event.chi2(**single) < target + DETECTED:
        return None
    fit = event.fit(["t0", "u0", "tE"], max_evaluations=40, **single)
    return Case(name, event, target, model) if fit.chi2 > target + DETECTED else None


def roman_time(rng: np.random.Generator) -> float:
    season = roman.FIRST_DAY + rng.choice(roman.SEASON_STARTS)
    return float(season + roman.SEASON_DAYS * rng.uniform(0.02, 0.98))


def roman_planet(seed: int) -> Case:
    """The ranges are a little wider than the data challenge's. The peak may be out of season."""
    rng, t = np.random.default_rng([1, seed]), roman.made_up_epochs()
    while True:
        s, q = log_uniform(rng, 0.5, 4.5), log_uniform(rng, 5e-6, 1e-2)
        tE, alpha = log_uniform(rng, 4, 60), rng.uniform(0, math.tau)
        # Two paths in three pass by the planet's caustic, and the others by the star.
        x, miss = s - 1 / s, 2 * math.sqrt(q) * rng.normal()
        if rng.random() < 1 / 3:
            x, miss = 0.0, rng.choice([-1, 1]) * log_uniform(rng, 0.002, 0.3)
        u0, t0 = x * math.sin(alpha) + miss, roman_time(rng) + tE * x * math.cos(alpha)
        model = {"s": s, "q": q, "rho": log_uniform(rng, 2.5e-4, 1e-2)}
        model |= {"t0": t0, "u0": float(u0), "tE": tE, "alpha": alpha}
        is_seen = abs(u0) < 1.5 and np.abs(t - t0).min() < tE / 2
        if is_seen and (case := seen_by_roman(rng, f"planet {seed}", t, model)):
            return case


def seen_by_roman(
    rng: np.random.Generator, name: str, t: Array, model: dict[str, Any]
) -> Case | None:
    data = observe(rng, t, model, log_uniform(rng, 0.004, 0.04), log_uniform(rng, 0.08, 1))
    return detected(name, [data], model)


def ground_epochs(rng: np.random.Generator, site: int) -> Array:
    """Eight months at one of three sites: every 40 minutes for 7 hours, on two nights in three."""
    nights = np.flatnonzero(rng.random(240) < 2 / 3)
    hours = np.arange(0, 7, 2 / 3)
    return np.asarray(roman.FIRST_DAY + site / 3 + (nights[:, np.newaxis] + hours / 24).ravel())


def stellar_binary(seed: int) -> Case:
    """A pair of stars whose caustic is crossed: from Roman for odd seeds, else from the ground."""
    rng = np.random.default_rng([2, seed])
    while True:
        s, q = log_uniform(rng, 0.5, 2.5), log_uniform(rng, 0.05, 1)
        tE, alpha = log_uniform(rng, 8, 60), rng.uniform(0, math.tau)
        epochs = [roman.made_up_epochs()] if seed % 2 else [ground_epochs(rng, n) for n in range(3)]
        t0 = roman_time(rng) if seed % 2 else roman.FIRST_DAY + rng.uniform(70, 170)
        model = {"s": s, "q": q, "rho": log_uniform(rng, 5e-4, 1e-2)}
        model |= {"t0": t0, "u0": rng.uniform(-0.6, 0.6), "tE": tE, "alpha": alpha}
        if points_inside_caustic(np.concatenate(epochs), model) >= 3:
            precision, share = log_uniform(rng, 0.01, 0.05), log_uniform(rng, 0.15, 1)
            data = [observe(rng, t, model, precision, share) for t in epochs]
            if case := detected(f"binary {seed}", data, model):
                return case


def points_inside_caustic(t: Array, model: dict[str, Any]) -> int:
    """Count among every tenth epoch those with five images."""
    lens = aelens.Lens(model["s"], model["q"])
    path = aelens.trajectory(t[np.abs(t - model["t0"]) < 2 * model["tE"]][::10], **model)
    return sum(lens.images(x, y).x.size == 5 for x, y in zip(path.x, path.y, strict=True))
