"""A search over (s, q, alpha) that refines the other parameters in each cell."""

from .cells import GridCell
from .result import GridResult
from .search import grid_search

__all__ = ["GridCell", "GridResult", "grid_search"]
