"""Finite-source magnification by a gravitational lens of up to 10 point masses.

Lengths are in Einstein radii of the total mass, angles in radians and times in days. The origin is
the centre of mass, with mass 1/(1+q) at (-s q/(1+q), 0) and mass q/(1+q) at (s/(1+q), 0).
Further masses are at s2 exp(i psi2) from the first, and so on; see also `Lens.from_masses`.

Start with `light_curve` or `magnification`. Each value is within its tolerance, or comes with an
`AccuracyWarning`.
"""

import importlib
from types import ModuleType

from . import _core
from ._astrometry import astrometry
from ._darkening import Darkening
from ._fluxes import FluxFit, fit_fluxes, residual_jacobian
from ._isa import available_isas, best_isa
from ._lens import Curve, Images, Lens, caustics, contours, critical_curves, images
from ._light_curve import Trajectory, light_curve, trajectory
from ._magnification import magnification
from ._masses import Masses
from ._parallax import Ephemeris, Parallax
from ._photometry import Photometry, mag_to_flux, read_photometry, read_table
from ._results import Centroid, CentroidJacobian, Jacobian, Result, SkyJacobian, SkyPositions
from ._roots import RootsResult, roots
from ._status import AccuracyWarning, Status
from .modelling import (
    Anomaly,
    Astrometry,
    DataChanges,
    Event,
    FoundModels,
    GridCell,
    GridResult,
    LogProbability,
    ModelFit,
    find_models,
    grid_search,
)

__version__: str = _core.version()

__all__ = [
    "AccuracyWarning",
    "Anomaly",
    "Astrometry",
    "Centroid",
    "CentroidJacobian",
    "Curve",
    "Darkening",
    "DataChanges",
    "Ephemeris",
    "Event",
    "FluxFit",
    "FoundModels",
    "GridCell",
    "GridResult",
    "Images",
    "Jacobian",
    "Lens",
    "LogProbability",
    "Masses",
    "ModelFit",
    "Parallax",
    "Photometry",
    "Result",
    "RootsResult",
    "SkyJacobian",
    "SkyPositions",
    "Status",
    "Trajectory",
    "astrometry",
    "available_isas",
    "best_isa",
    "caustics",
    "contours",
    "critical_curves",
    "find_models",
    "fit_fluxes",
    "grid_search",
    "images",
    "light_curve",
    "mag_to_flux",
    "magnification",
    "read_photometry",
    "read_table",
    "residual_jacobian",
    "roots",
    "trajectory",
]

# Saved pickles and tracebacks then use the public names, and outlive a move of the private files.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
del _name


def __getattr__(name: str) -> ModuleType:
    """Import `aelens.plot` and `aelens.vbm` when they are first used."""
    if name in ("plot", "vbm"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
