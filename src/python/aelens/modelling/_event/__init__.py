"""The data sets of one event, and all that is done with them for one model."""

from .cleaning import DataChanges
from .event import Event, as_event, as_names
from .probability import LogProbability

__all__ = ["DataChanges", "Event", "LogProbability", "as_event", "as_names"]
