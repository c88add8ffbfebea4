"""A small market answers again by itself after an edit."""

from typing import Any

from dashboard.work.jobs import Scoring, Solving
from dashboard.work.workspace import Workspace
from engine import catalog, evaluate
from engine.result import Result
from engine.scenario import Scenario
from engine.search import available_cores
from engine.solving import adapted

WANTED = "following"
SECONDS = 1.0
# With fewer clients the map is still being drawn, and stores would only get in the way.
FEWEST_CLIENTS, MOST_CLIENTS, MOST_PAIRS = 3, 500, 100_000


class Following(Solving):
    """A search that nobody asked for, and which therefore gives way to any edit."""

    delay = 0.2  # the edit itself is drawn first


class Rescoring(Scoring):
    def work(self) -> Result:
        return evaluate(self.scenario, adapted(self.scenario, self.plan))


def is_small(scenario: Scenario) -> bool:
    return len(scenario.clients) <= MOST_CLIENTS and len(scenario.clients) * len(scenario.sites) <= MOST_PAIRS


def is_due(own: Workspace) -> bool:
    """Whether the answer is missing or out of date, with no search of the user's own under way."""
    if not (own.choices.get(WANTED, True) and is_small(own.scenario)):
        return False
    if job := own.job:
        entry = catalog.model(own.model)
        outrun = job.model != own.model or entry.fingerprint(job.scenario) != entry.fingerprint(own.scenario)
        return outrun and isinstance(job, Following | Rescoring)
    return own.stale if own.answer else len(own.scenario.clients) >= FEWEST_CLIENTS


def follow(own: Workspace, **arguments: Any) -> None:
    """`arguments` are those of a search. Unlike Solve, this leaves the selection and the notice as they are."""
    with own.lock:
        if own.plan and _keeps_its_plan(own):
            job: Solving | Scoring = Rescoring(own.watcher, own.scenario, own.plan)
        else:
            arguments |= {"time_limit": SECONDS, "initial": own.plan, "cores": max(available_cores() - 1, 1)}
            job = Following(own.watcher, own.scenario, own.model, **arguments)
        if own.job:
            own.job.release(own.watcher)
        own.job = job.start()


def _keeps_its_plan(own: Workspace) -> bool:
    """A plan made by hand is scored again, not replaced, for as long as the settings ask for the same."""
    answer = own.now.answers.get(own.model)
    if answer is None or answer.result.stopped != "evaluated":
        return False
    then, now = (dict(scenario.settings(own.model)) for scenario in (answer.scenario, own.scenario))
    return all(then.get(count) == now.get(count) for count in ("p", "close"))
