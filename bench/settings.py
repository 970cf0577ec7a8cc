"""What one run of the benchmark was asked for."""

from dataclasses import dataclass
from pathlib import Path

import aelens
from aelens._isa import Isa

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Settings:
    isa: Isa  # as the calls get it: naming one takes a slower path through Python
    quick: bool
    figures: Path  # the folder for the plots

    @property
    def isa_in_use(self) -> Isa:
        return aelens.best_isa() if self.isa == "auto" else self.isa
