"""Pictures of models and fits. They need Matplotlib: pip install matplotlib.

Each function draws on the axes that it is given, or in a new figure, and returns the axes.
"""

import importlib.util

if importlib.util.find_spec("matplotlib") is None:
    raise ModuleNotFoundError(
        "aelens.plot needs Matplotlib: pip install matplotlib", name="matplotlib"
    )

from ._caustics import caustics
from ._grid import chi2_map
from ._light_curve import light_curve
from ._planes import contours, magnification_map

__all__ = ["caustics", "chi2_map", "contours", "light_curve", "magnification_map"]
