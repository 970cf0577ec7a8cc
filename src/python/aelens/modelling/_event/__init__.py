"""The data sets of one event, and all that is done with them for one model."""

from .astrometry import Astrometry
from .cleaning import DataChanges
from .event import Event, as_event, as_names
from .probability import LogProbability

__all__ = ["Astrometry", "DataChanges", "Event", "LogProbability", "as_event", "as_names"]
