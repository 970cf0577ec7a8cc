"""Planets as the Roman telescope will see them: those of its data challenge, or made-up ones."""

from functools import cache

import numpy as np

import aelens
from bench.curves import PARAMETERS, Array, Curve, true_values
from bench.settings import ROOT, Settings

FOLDER = ROOT.parent / "shared" / "events" / "roman"
QUICK_COUNT = 3

# The made-up survey: three seasons at each end of five years, with an image every 15 minutes.
FIRST_DAY = 2461450.0
SEASON_STARTS = (0.0, 182.0, 365.0, 1278.0, 1461.0, 1643.0)
SEASON_DAYS, SEASON_EPOCHS = 67.0, 6432
MADE_UP_MODELS, MADE_UP_EVENTS = 12, 4


def made_up_epochs() -> Array:
    season = np.linspace(0, SEASON_DAYS, SEASON_EPOCHS, endpoint=False)
    return np.concatenate([FIRST_DAY + start + season for start in SEASON_STARTS])


def made_up_model(seed: int) -> dict[str, float]:
    """The path passes by the planet's caustic, in the middle of a season."""
    rng = np.random.default_rng(seed)
    ranges = [(0.7, 2.0), (1e-5, 7e-3), (3e-4, 7e-3), (5.0, 40.0)]
    s, q, rho, tE = np.exp(rng.uniform(*np.log(ranges).T))
    alpha = rng.uniform(0, 2 * np.pi)
    caustic = s - 1 / s
    passage = FIRST_DAY + rng.choice(SEASON_STARTS) + SEASON_DAYS * rng.uniform(0.3, 0.7)
    t0 = passage + tE * caustic * np.cos(alpha)
    u0 = caustic * np.sin(alpha) + np.sqrt(q) * rng.uniform(-1, 1)
    return dict(zip(PARAMETERS, map(float, (s, q, rho, t0, u0, tE, alpha)), strict=True))


def made_up_data(curve: Curve, seed: int) -> aelens.Photometry:
    """Photon noise of half a percent at the baseline, of which the source gives a half."""
    flux = true_values(curve, 0.0) + 1
    error = 0.005 * np.sqrt(2 * flux)
    return aelens.Photometry(curve.t, np.random.default_rng(seed).normal(flux, error), error)


@cache
def all_curves() -> list[Curve]:
    if not FOLDER.is_dir():
        t = made_up_epochs()
        return [Curve(f"planet {n + 1}", made_up_model(n), t) for n in range(MADE_UP_MODELS)]
    t = next(iter(photometry().values())).t
    _, *lines = (FOLDER / "models.tsv").read_text(encoding="utf-8").splitlines()
    return [
        Curve(name, dict(zip(PARAMETERS, map(float, values), strict=True)), t)
        for name, *values in map(str.split, lines)
    ]


@cache
def photometry() -> dict[str, aelens.Photometry]:
    """By the names of the curves that have any."""
    if not FOLDER.is_dir():
        return {c.name: made_up_data(c, n) for n, c in enumerate(all_curves()[:MADE_UP_EVENTS])}
    paths = sorted(FOLDER.glob("*.dat"))
    return {path.stem: aelens.Photometry(*np.loadtxt(path).T.copy()) for path in paths}


def data_for(curve: Curve) -> aelens.Photometry:
    """A curve without photometry borrows another's, which takes the same time."""
    return photometry().get(curve.name) or next(iter(photometry().values()))


def chosen_curves(settings: Settings) -> list[Curve]:
    return all_curves()[: QUICK_COUNT if settings.quick else None]


def describe() -> str:
    curves = all_curves()
    kind = "planets of the data challenge" if FOLDER.is_dir() else "made-up planets"
    return f"{kind}, each at {curves[0].t.size:,} epochs"
