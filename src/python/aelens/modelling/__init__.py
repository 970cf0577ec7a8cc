"""From data to a model: events, fits and searches. They are clients of the rest of the package.

`aelens` itself offers every name that is here.
"""

from ._event import Astrometry, DataChanges, Event, LogProbability
from ._find import Anomaly, FoundModels, find_models
from ._fit import ModelFit
from ._grid import GridCell, GridResult, grid_search

__all__ = [
    "Anomaly",
    "Astrometry",
    "DataChanges",
    "Event",
    "FoundModels",
    "GridCell",
    "GridResult",
    "LogProbability",
    "ModelFit",
    "find_models",
    "grid_search",
]
