"""What one run of the benchmark was asked for."""

from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Settings:
    isa: str
    quick: bool
    figures: Path  # the folder for the plots
