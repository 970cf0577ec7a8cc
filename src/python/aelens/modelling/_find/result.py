"""What `find_models` returns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

from ..._photometry import Path
from .._fit import ModelFit
from .._grid import GridResult
from . import saved
from .anomalies import Anomaly
from .verdict import Kind

_COLUMNS = ("s", "q", "alpha", "rho", "t0", "u0", "tE", "piEN", "piEE")
_SECOND_SOURCE = {"t0": "t0_2", "u0": "u0_2", "rho": "rho_2"}


@dataclass(frozen=True, eq=False, repr=False)
class FoundModels(Sequence[ModelFit]):
    """A sequence of distinct binary lenses, the best first. Printing it gives a table."""

    binary_lenses: tuple[ModelFit, ...]
    single_lens: ModelFit
    two_sources: ModelFit
    """The best model of two sources behind a single lens."""
    preferred: Kind
    """What the data call for: "no event", "single lens", "two sources" or "binary lens"."""
    verdict: str
    """The same in sentences, with any doubts."""
    anomalies: tuple[Anomaly, ...]
    """Where the data leave the single lens, the strongest first."""
    points: int
    notes: dict[str, Any] = field(default_factory=dict)
    """Anything that JSON holds, to be saved with the models."""
    grid: GridResult | None = None
    """The rough grid in s, q and alpha, for `plot.chi2_map`. `save` leaves it out."""

    @property
    def best(self) -> ModelFit:
        """The best fit of the preferred kind."""
        fits = {"binary lens": self.binary_lenses[0], "two sources": self.two_sources}
        return fits.get(self.preferred, self.single_lens)

    def save(self, path: Path) -> None:
        """Write the models as JSON. A failure leaves any earlier file as it was."""
        saved.write(path, {name: getattr(self, name) for name in saved.FIELDS})

    @classmethod
    def load(cls, path: Path) -> FoundModels:
        """Read what `save` or the command `aelens find` wrote."""
        return cls(**saved.read(path))

    @overload
    def __getitem__(self, index: int) -> ModelFit: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[ModelFit]: ...
    def __getitem__(self, index: int | slice) -> ModelFit | Sequence[ModelFit]:
        return self.binary_lenses[index]

    def __len__(self) -> int:
        return len(self.binary_lenses)

    def __repr__(self) -> str:
        return f"<FoundModels: {len(self)} binary lenses; preferred: {self.preferred}>"

    def __str__(self) -> str:
        rows = list(self._rows())
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in rows
        ]
        faults = [f"* {name}: {fit.message}" for name, fit in self._named() if not fit.converged]
        return "\n".join([*lines, *faults, "", self.verdict])

    def _named(self) -> list[tuple[str, ModelFit]]:
        binaries = [(f"binary {rank}", fit) for rank, fit in enumerate(self, 1)]
        return [*binaries, ("single lens", self.single_lens), ("two sources", self.two_sources)]

    def _rows(self) -> Iterator[list[str]]:
        columns = [name for name in _COLUMNS if name in self[0].free]
        lowest = min(fit.chi2 for _, fit in self._named())
        yield ["model", "chi2", "delta", *columns]
        for name, fit in self._named():
            label = name if fit.converged else f"{name} *"
            values = [_rounded(fit, column) for column in columns]
            yield [label, f"{fit.chi2:.1f}", f"{fit.chi2 - lowest:.1f}", *values]
        second = [_rounded(self.two_sources, _SECOND_SOURCE.get(name, "")) for name in columns]
        yield ["  the second", "", "", *second]


def _rounded(fit: ModelFit, name: str) -> str:
    """Return a free parameter to about a tenth of its error."""
    if name not in fit.free:
        return ""
    value, error = fit.model[name], fit.errors[name]
    if not (0 < error < math.inf and value):
        return f"{value:.3f}" if name.startswith("t0") else f"{value:.3g}"
    last = math.floor(math.log10(error)) - 1
    if name.startswith("t0"):
        return f"{value:.{min(max(-last, 1), 6)}f}"
    digits = min(max(math.floor(math.log10(abs(value))) - last + 1, 2), 6)
    return f"{value:#.{digits}g}".removesuffix(".")
