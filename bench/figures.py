"""What the plots share."""

import os

from matplotlib.figure import Figure

from bench.settings import ROOT, Settings

BLUE, ORANGE, RED = "#1f5fa8", "#d9820a", "#b5271d"


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def save(figure: Figure, name: str, description: str, settings: Settings) -> str:
    """Returns the Markdown that shows the picture in a page of docs/."""
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    settings.figures.mkdir(parents=True, exist_ok=True)
    path = settings.figures / name
    figure.savefig(path, dpi=130)
    return f"![{description}]({os.path.relpath(path, ROOT / 'docs')})"
