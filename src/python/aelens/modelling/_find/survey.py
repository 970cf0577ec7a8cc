"""What is learnt of an event before any binary lens is tried."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._event import Event
from .._grid.starts import Model
from .anomalies import Anomaly, Residuals, quiet_fluxes
from .condensed import Detail, Focus, condensed
from .single import hosts, point_lens

COARSE, FINE = Detail(0.6, 8.4, 220), Detail(0.25, 3.0, 900)
_ANOMALIES = 3
# A start is judged as if it could miss this share of the anomaly round each point.
_FORGIVEN = 0.1


class Survey:
    """The single lenses of an event, their anomalies, and two condensed copies of its data.

    `fine` ranks models as the event does. `coarse` has fewer points, no limb darkening, and wide
    error bars on the anomalies, so that a rough start is not lost for missing a spike.
    """

    def __init__(self, event: Event) -> None:
        point = rough_point_lens(event)
        first = condensed(event, _foci([point], anomalies_of(event, point)), FINE)
        self.point = point_lens(first).model
        self.hosts = hosts(first, self.point)
        self.anomalies = [anomalies_of(event, host) for host in self.hosts]
        foci = _foci(self.hosts, [anomaly for each in self.anomalies for anomaly in each])
        self.fine = condensed(event, foci, FINE)
        self.coarse = _forgiving(condensed(event, foci, COARSE), self.hosts[0])


def rough_point_lens(event: Event) -> Model:
    return point_lens(condensed(event, [], FINE)).model


def anomalies_of(event: Event, model: Model) -> list[Anomaly]:
    return Residuals.of_model(event, model).strongest(_ANOMALIES)


def _foci(models: Iterable[Model], anomalies: Iterable[Anomaly]) -> list[Focus]:
    peaks = [(model["t0"], model["tE"] * min(max(abs(model["u0"]), 1e-3), 1)) for model in models]
    return peaks + [(anomaly.time, anomaly.duration / 2) for anomaly in anomalies]


def _forgiving(event: Event, host: Model) -> Event:
    data = []
    for each, fit in zip(event.data, quiet_fluxes(event, host), strict=True):
        misses = np.pad(np.abs(fit.residuals) * each.flux_error, 2, "edge")
        nearby = np.lib.stride_tricks.sliding_window_view(misses, 5).mean(axis=1)
        data.append(each._replace(flux_error=np.hypot(each.flux_error, _FORGIVEN * nearby)))
    forgiving = event._with_data(data)
    for own in forgiving._settings:
        own.pop("u1", None)
        own.pop("bands", None)
    return forgiving
