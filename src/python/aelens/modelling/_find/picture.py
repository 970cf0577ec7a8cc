"""The picture that `aelens find` saves."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from ... import plot
from ...plot._light_curve import draw_fluxes
from .._event import Event
from .result import FoundModels
from .saved import replacing


def save_picture(path: str, event: Event, found: FoundModels, labels: list[str]) -> None:
    figure = Figure((12 if found.preferred == "binary lens" else 7.5, 5), layout="constrained")
    if found.preferred == "no event":  # then the best model is a spike on one noisy point
        draw_fluxes(figure.add_subplot(), event, labels)
        figure.suptitle(f"No event in {found.points} points")
    else:
        _draw_model(figure, event, found, labels)
    with replacing(path) as draft:
        figure.savefig(draft, format="png", dpi=130)


def _draw_model(figure: Figure, event: Event, found: FoundModels, labels: list[str]) -> None:
    has_caustics = found.preferred == "binary lens"
    cells = figure.add_gridspec(
        2, 1 + has_caustics, height_ratios=(3, 1), width_ratios=(3, 2)[: 1 + has_caustics]
    )
    upper = figure.add_subplot(cells[0, 0])
    upper.tick_params(labelbottom=False)
    axes = upper, figure.add_subplot(cells[1, 0], sharex=upper)
    plot.light_curve(event, found.best.model, labels=labels, axes=axes)
    if has_caustics:
        longest = max(event._sets(), key=lambda each: np.ptp(each[0].t))
        model = found.best.model | {"parallax": longest[1].get("parallax")}
        plot.caustics(model, ax=figure.add_subplot(cells[:, 1]))
    kind = found.preferred.capitalize()
    figure.suptitle(rf"{kind}: $\chi^2$ = {found.best.chi2:.1f} for {found.points} points")
