"""Checks on the answer in hand. Each runs once for an answer, beside the page."""

import sys
from typing import NamedTuple, TypeVar

from dashboard.work.jobs import Job, Product, Watcher
from dashboard.work.turns import Turns
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer
from engine.studies.fragility import Safer, Weakness, safer, weakness
from engine.studies.stress import Stress, stress

_CHECKS = Turns(2, seconds=30)  # apart from the searches, which nobody should wait for because of these
# Loading numba would hold up the first map.
FIRST_MAP_SECONDS = 2.5


class Check(Job[Product]):
    queue = _CHECKS

    def __init__(self, watcher: Watcher, answer: Answer) -> None:
        super().__init__(watcher)
        self.answer = answer


class Fragility(NamedTuple):
    weakness: Weakness
    safer: Safer | None


class Nudging(Check[Fragility | None]):
    def __init__(self, watcher: Watcher, answer: Answer) -> None:
        super().__init__(watcher, answer)
        self.delay = 0.0 if "numba" in sys.modules else FIRST_MAP_SECONDS

    def work(self) -> Fragility | None:
        weak = weakness(self.answer)
        return weak and Fragility(weak, safer(self.answer, weak, self.stop))


class Stressing(Check[Stress]):
    def work(self) -> Stress:
        return stress(self.answer, self.stop)


Kind = TypeVar("Kind", Nudging, Stressing)


def check(own: Workspace, kind: type[Kind], answer: Answer) -> Kind:
    """The check of this answer, started if need be."""
    return own.beside(kind, lambda job: job.answer is answer, lambda: kind(own.watcher, answer))
