"""Work that runs beside the page: searches, which take turns, and the scoring of hand-made plans."""

import copy
import logging
import secrets
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Generic, Self, TypeVar, cast

import engine
from dashboard.work.turns import Turns
from engine.errors import InputError
from engine.result import Plan, Result
from engine.scenario import Scenario
from engine.search import Progress, available_cores
from engine.solving import furnish
from engine.studies.running import run_study
from engine.studies.study import Finished, Run

# As long as Streamlit keeps a session whose connection has dropped.
ABANDONED_AFTER_SECONDS = 120.0

# A turn is long enough for the usual case to end within it.
_SEARCHES = Turns(max(2, available_cores()), seconds=4)
_STUDIES = Turns(1, seconds=30)  # one fills every core
_SCORINGS = Turns(32, seconds=4)

closing = threading.Event()  # the server's end, which ends every job

Product = TypeVar("Product")


@dataclass(frozen=True, eq=False)
class Watcher:
    """A tab that waits for jobs. Time is shared out by `visitor`, which all the tabs of one browser have in common."""

    present: Callable[[], bool] = lambda: True
    visitor: str = field(default_factory=secrets.token_hex)


class Ending(StrEnum):
    """Why a job was cut short, to follow "because"."""

    CANCELLED = "you cancelled it"
    REPLACED = "you started another"
    ABANDONED = "its page was closed, or out of reach, for two minutes"
    CLOSED = "Rivalmap was shut down"


class Job(Generic[Product]):
    """A task on a thread. It stops when asked to, or when none of its watchers has been there for a while."""

    queue = _SEARCHES
    delay = 0.0

    def __init__(self, watcher: Watcher) -> None:
        self.watchers, self.visitor = [watcher], watcher.visitor
        self.stop, self.pause, self.done = threading.Event(), threading.Event(), threading.Event()
        self.started = False
        self.ending: Ending | None = None
        self.product: Product | None = None
        self.error: InputError | None = None
        self._last_attended = time.monotonic()
        self._lock = threading.Lock()

    def work(self) -> Product:
        raise NotImplementedError

    def start(self) -> Self:
        self.queue.join(self)
        return self

    def cancel(self, why: Ending = Ending.CANCELLED) -> None:
        with self._lock:
            if not self.done.is_set():
                self.ending = self.ending or why
            self.stop.set()
            if not self.started:
                self.done.set()

    def release(self, watcher: Watcher, why: Ending = Ending.CANCELLED) -> bool:
        """One watcher has had enough. The job ends, and says so, unless a copy of that session still waits for it.

        Another visitor never ends it for its owner, whose connection may only have dropped.
        """
        self.watchers = [other for other in self.watchers if other is not watcher]
        if alone := not any(
            other.present() or watcher.visitor != other.visitor == self.visitor for other in self.watchers
        ):
            self.cancel(why)
        return alone

    def attended(self) -> bool:
        if present := any(watcher.present() for watcher in self.watchers):
            self._last_attended = time.monotonic()
        elif time.monotonic() - self._last_attended > ABANDONED_AFTER_SECONDS:
            self.cancel(Ending.ABANDONED)
        if closing.is_set() or not threading.main_thread().is_alive():
            self.cancel(Ending.CLOSED)
        return present

    def begin(self) -> None:
        with self._lock:
            if not (self.started or self.done.is_set()):
                self.started = True
                threading.Thread(target=self._run, name=type(self).__name__, daemon=False).start()

    def _run(self) -> None:
        try:
            self.product = self.work()
        except InputError as error:
            self.error = error
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed")
            self.error = InputError(f"Rivalmap itself failed ({type(error).__name__}). Your work is unchanged.")
        finally:
            self.done.set()
            self.queue.deal()


class Solving(Job[Result]):
    def __init__(self, watcher: Watcher, scenario: Scenario, model: str, **arguments: Any) -> None:
        super().__init__(watcher)
        self.scenario, self.model, self.arguments = scenario, model, arguments
        self.progress: Progress | None = None
        self._best: tuple[float | None, Result | None] = (None, None)

    def work(self) -> Result:
        def note(progress: Progress) -> None:
            self.progress = progress

        controls: dict[str, Any] = {"on_progress": note, "stop": self.stop, "pause": self.pause}
        return engine.solve(self.scenario, self.model, record=True, **controls, **self.arguments)

    def best_so_far(self) -> Result | None:
        progress = self.progress
        if progress and progress.objective != self._best[0]:
            self._best = (progress.objective, progress.result())
        return self._best[1]


class Scoring(Job[Result]):
    queue = _SCORINGS

    def __init__(self, watcher: Watcher, scenario: Scenario, plan: Plan) -> None:
        super().__init__(watcher)
        self.scenario, self.model, self.plan = scenario, plan.model, plan

    def work(self) -> Result:
        return engine.evaluate(self.scenario, furnish(self.scenario, self.plan))


class Studying(Job[list[Finished]]):
    """`finished` is replaced as runs end or are mended. `axes` holds the values that a sweep varies."""

    queue = _STUDIES

    def __init__(
        self,
        watcher: Watcher,
        scenario: Scenario,
        runs: Sequence[Run],
        axes: Mapping[str, Sequence[Any]],
        scheduler: str | None,
    ) -> None:
        super().__init__(watcher)
        self.scenario, self.runs, self.axes, self.scheduler = scenario, runs, axes, scheduler
        self.finished: list[Finished] = []
        self._digests: dict[object, tuple[list[Finished], Any]] = {}

    def work(self) -> list[Finished]:
        def note(new: Finished) -> None:
            others = (own for own in self.finished if not new.mended_from or own.run != new.run)
            self.finished = [*others, new]

        self.finished = run_study(
            self.scenario, self.runs, scheduler=self.scheduler, on_finished=note, stop=self.stop, pause=self.pause
        )
        return self.finished

    def left_by(self, watcher: Watcher, why: Ending) -> Self:
        """The study for a watcher who has had enough. If it goes on for others, that is a copy of how it stands."""
        if self.done.is_set() or self.release(watcher, why):
            return self
        own = copy.copy(self)
        own.watchers, own.ending, own.done, own._digests = [], why, threading.Event(), {}
        own.done.set()
        return own

    def digest(self, summarize: Callable[[Scenario, list[Finished]], Product]) -> Product:
        """What the finished runs add up to, worked out once however often the page is drawn."""
        finished = self.finished
        if summarize not in self._digests or self._digests[summarize][0] is not finished:
            self._digests[summarize] = finished, summarize(self.scenario, finished)
        return cast(Product, self._digests[summarize][1])
