"""From photometry to its models, with no guess."""

from .anomalies import Anomaly
from .find import find_models
from .result import FoundModels

__all__ = ["Anomaly", "FoundModels", "find_models"]
