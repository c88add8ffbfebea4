"""Competitive facility location: load a scenario, solve it, score a plan.

The names exported here are the public library. Everything else may change.
"""

from engine.errors import InputError
from engine.formats.document import load, save
from engine.result import Plan, Result
from engine.scenario import Scenario
from engine.search import Progress
from engine.solving import evaluate, solve

__all__ = ["InputError", "Plan", "Progress", "Result", "Scenario", "evaluate", "load", "save", "solve"]
