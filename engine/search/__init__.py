"""What every method runs on: lanes, the clock, branch and bound, HiGHS and compiling. It knows no model."""

from engine.search.lanes import Lane, Limits, Progress, Search, available_cores, bound_over, cooling, meets

__all__ = ["Lane", "Limits", "Progress", "Search", "available_cores", "bound_over", "cooling", "meets"]
