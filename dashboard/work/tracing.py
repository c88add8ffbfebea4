"""Searches that are run for their steps."""

from functools import cache
from typing import Any

import engine
from dashboard.work.jobs import Job, Watcher
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.formats.document import Answer
from engine.scenario import Scenario

# The steps that are taken down one by one come early, so a longer search would show little more.
MOST_SECONDS = 3.0


class Tracing(Job[Answer]):
    """With no scenario, the method is shown on its own small market."""

    def __init__(
        self, watcher: Watcher, model: str, method: str, scenario: Scenario | None, like: Answer | None
    ) -> None:
        super().__init__(watcher)
        self.model, self.method, self.scenario, self.like = model, method, scenario, like

    def serves(self, model: str, method: str, scenario: Scenario | None, like: Answer | None) -> bool:
        return (self.model, self.method) == (model, method) and self.scenario is scenario and self.like is like

    def work(self) -> Answer:
        if self.scenario is None:
            return demonstration(self.model, self.method)
        arguments: dict[str, Any] = {"time_limit": MOST_SECONDS, "stop": self.stop, "pause": self.pause}
        if self.like and (result := self.like.result).method == self.method:
            arguments |= {"seed": result.seed or 0, "options": result.options, "iterations": result.iteration_limit}
        return Answer(self.scenario, engine.solve(self.scenario, self.model, self.method, trace=True, **arguments))


@cache
def demonstration(model: str, method: str) -> Answer:
    """It is the same for everyone, so a class waits for one."""
    entry = catalog.model(model)
    stage, arguments = entry.demonstration(entry.method(method))
    return Answer(stage, engine.solve(stage, model, method, trace=True, cores=1, **arguments))


def traced(own: Workspace, model: str, method: str, scenario: Scenario | None = None) -> Tracing:
    """The job for these steps, started if need be. It takes the seed and the parameters of the answer in hand."""
    like = own.now.answers.get(model) if scenario else None
    wanted = model, method, scenario, like
    return own.beside(Tracing, lambda job: job.serves(*wanted), lambda: Tracing(own.watcher, *wanted))
