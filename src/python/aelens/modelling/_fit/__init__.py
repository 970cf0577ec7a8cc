"""A local least-squares fit of a model, with a check that it ends at a minimum."""

from .axes import LOGARITHMIC, quiet_angles
from .fitter import Fitter, ModelFit, check_model, check_start, import_solver
from .priors import GivenPairs, Pairs, checked_bounds, checked_priors, prior_chi2, with_priors
from .surface import Linearised

__all__ = [
    "LOGARITHMIC",
    "Fitter",
    "GivenPairs",
    "Linearised",
    "ModelFit",
    "Pairs",
    "check_model",
    "check_start",
    "checked_bounds",
    "checked_priors",
    "import_solver",
    "prior_chi2",
    "quiet_angles",
    "with_priors",
]
