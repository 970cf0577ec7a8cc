"""Which kind of model the data call for."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ..._arrays import Doubles
from ..._photometry import Photometry
from .._event import Event
from .._fit import ModelFit
from .anomalies import Residuals
from .single import constant_chi2

Kind = Literal["no event", "single lens", "two sources", "binary lens"]

# The gain in chi2 that further parameters must bring, where chi2 is 1 for each point. A search of
# pure noise gains up to about 30.
NEEDED = 50.0
# A binary lens and two sources are told apart by this.
_DECISIVE = 10.0
_FEW_POINTS = 2
# An anomaly that the best model leaves is reported from this many standard errors.
UNEXPLAINED = 7.0


def judge(event: Event, binary: ModelFit, single: ModelFit, sources: ModelFit) -> tuple[Kind, str]:
    rival = min(binary, sources, key=lambda fit: fit.chi2)
    scale = noise_scale(event, rival.chi2)
    gain = single.chi2 - rival.chi2
    if sum(map(constant_chi2, event.data)) - min(rival.chi2, single.chi2) < 2 * NEEDED * scale:
        return "no event", "No event: a constant flux fits almost as well as any of these models."
    squares = [event._linearise((), fit.model).residuals ** 2 for fit in (single, rival)]
    if all(_gain_on_constant(event, each) < NEEDED * scale for each in squares):
        return "no event", (
            "No event, unless one or two points are real: but for them, a constant flux fits "
            "almost as well as any of these models."
        )
    if gain < NEEDED * scale:
        verdict = (
            f"No planet is needed: a second lens or source gains only {max(gain, 0):.1f} in chi2 "
            f"over a single lens, and under {NEEDED * scale:.0f} may be noise."
        )
        return "single lens", verdict + _what_is_left(event, single)
    if np.sort(squares[0] - squares[1])[:-_FEW_POINTS].sum() < NEEDED * scale / 2:
        return "single lens", (
            f"No planet is needed: one or two points, which may be outliers, bring nearly all of "
            f"the {gain:.1f} in chi2 that a second lens or source gains over a single lens."
        )
    lead = abs(binary.chi2 - sources.chi2)
    kind: Kind = "binary lens" if rival is binary else "two sources"
    winner, loser = "a binary lens fits", "two sources"
    if rival is sources:
        winner, loser = "two sources fit", "a binary lens"
    verdict = (
        f"{winner} best, by {gain:.1f} in chi2 over a single lens and {lead:.1f} over {loser}."
    )
    if lead < _DECISIVE * scale:
        verdict = f"The data cannot tell a second lens from a second source: {verdict}"
    elif rival is sources:
        verdict = f"No planet is needed: {verdict}"
    return kind, verdict.capitalize() + _what_is_left(event, rival)


def noise_scale(event: Event, chi2: float) -> float:
    """Return how much error bars that are too small inflate a difference in chi2."""
    return max(chi2 / sum(data.t.size for data in event.data), 1.0)


def _gain_on_constant(event: Event, squares: Doubles) -> float:
    """Return what a model gains without the few points that lie furthest from a constant flux."""
    sizes = np.concatenate([np.abs(d.flux - np.median(d.flux)) / d.flux_error for d in event.data])
    kept = np.ones(sizes.size, bool)
    kept[sizes.argsort()[-_FEW_POINTS:]] = False
    parts = zip(event.data, (kept[part] for part in event._parts), strict=True)
    rests = [Photometry(*(column[own] for column in data)) for data, own in parts if own.any()]
    return float(sum(map(constant_chi2, rests)) - squares[kept].sum())


def _what_is_left(event: Event, fit: ModelFit) -> str:
    (anomaly,) = Residuals.of_model(event, fit.model).strongest(1)
    if abs(anomaly.significance) < UNEXPLAINED:
        return ""
    return (
        f" The data still leave that model by {abs(anomaly.significance):.0f} sigma, from "
        f"{anomaly.first:.2f} to {anomaly.last:.2f}: it may lack an effect, or not be the best."
    )
