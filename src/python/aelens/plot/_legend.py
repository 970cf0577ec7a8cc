"""A legend above its axes, and no wider than they are."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

# In font sizes: a symbol, the gap before its text, and that between columns.
_HANDLE, _PAD, _SPACING = 1.2, 0.5, 1.2


def add_legend(ax: Axes, handles: Sequence[Artist], texts: Sequence[str]) -> list[Text]:
    """Return the texts. They are set afterwards, as Matplotlib would drop some."""
    font = FontProperties(size="small")
    room = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi * 72
    room /= font.get_size_in_points()
    texts = [_wrapped(text, font, room - _HANDLE - _PAD) for text in texts]
    widths = np.array([_width(text, font) for text in texts]) + _HANDLE + _PAD + _SPACING
    counts = (math.ceil(len(texts) / rows) for rows in range(1, len(texts) + 1))
    fitting = (n for n in counts if sum(map(max, np.array_split(widths, n))) < room + _SPACING)
    legend = ax.legend(
        handles,
        ["-"] * len(texts),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=next(fitting, 1),
        frameon=False,
        prop=font,
        borderaxespad=0,
        handlelength=_HANDLE,
        handletextpad=_PAD,
        columnspacing=_SPACING,
        labelspacing=0.3,
    )
    for artist, text in zip(legend.get_texts(), texts, strict=True):
        artist.set_text(text)
    return legend.get_texts()


def _width(text: str, font: FontProperties) -> float:
    sizes = (text_to_path.get_text_width_height_descent(s, font, False) for s in text.split("\n"))
    return float(max(size[0] for size in sizes) / font.get_size_in_points())


def _wrapped(text: str, font: FontProperties, room: float) -> str:
    """Break a text that is too long for a line, such as a path, into equal parts."""
    lines = math.ceil(_width(text, font) / max(room, 10))
    if lines <= 1:
        return text
    step = math.ceil(len(text) / lines)
    return "\n".join(text[i : i + step] for i in range(0, len(text), step))
