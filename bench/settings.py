"""What one run of the benchmark was asked for."""

from dataclasses import dataclass
from pathlib import Path

from aelens._isa import Isa

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Settings:
    isa: Isa
    quick: bool
    figures: Path  # the folder for the plots
