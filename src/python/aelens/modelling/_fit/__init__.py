"""A local least-squares fit of a model, with a check that it ends at a minimum."""

from .fitter import Fitter, ModelFit, check_model, check_start, import_solver
from .surface import LOGARITHMIC, Linearised

__all__ = [
    "LOGARITHMIC",
    "Fitter",
    "Linearised",
    "ModelFit",
    "check_model",
    "check_start",
    "import_solver",
]
