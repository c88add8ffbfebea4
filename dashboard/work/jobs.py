"""Work that runs beside the page: searches, which take turns, and the scoring of hand-made plans."""

import logging
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, Self, TypeVar, cast

import engine
from engine.errors import InputError
from engine.result import Plan, Result
from engine.scenario import Scenario
from engine.search import Progress, available_cores
from engine.solving import furnish
from engine.studies.running import run_study
from engine.studies.study import Finished, Run

# A reload drops the connection for a moment, and must not end the search.
ABANDONED_AFTER_SECONDS = 4.0

# First come, first served. A session has one search at a time, so nobody can fill the queue.
_SEARCHES = ThreadPoolExecutor(max(2, available_cores()), "search")
_STUDIES = ThreadPoolExecutor(1, "study")  # one fills every core
_SCORINGS = ThreadPoolExecutor(32, "scoring")

Product = TypeVar("Product")


class Job(Generic[Product]):
    """A task on a thread. It stops when asked to, or when none of its watchers is there any more."""

    queue = _SEARCHES

    def __init__(self, watcher: Callable[[], bool]) -> None:
        self.watchers = [watcher]
        self.stop = threading.Event()
        self.done = threading.Event()
        self.started = False
        self.product: Product | None = None
        self.error: InputError | None = None

    def work(self) -> Product:
        raise NotImplementedError

    def start(self) -> Self:
        self._turn = self.queue.submit(self._run)
        threading.Thread(target=self._end_if_abandoned, daemon=True).start()
        return self

    def cancel(self) -> None:
        self.stop.set()
        if self._turn.cancel():
            self.done.set()

    def release(self, watcher: Callable[[], bool]) -> bool:
        """One watcher has had enough. The job ends, and says so, unless a copy of that session still waits for it."""
        self.watchers = [other for other in self.watchers if other is not watcher]
        if alone := not any(other() for other in self.watchers):
            self.cancel()
        return alone

    def _run(self) -> None:
        self.started = True
        try:
            self.product = self.work()
        except InputError as error:
            self.error = error
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed")
            self.error = InputError(f"Rivalmap itself failed ({type(error).__name__}). Your work is unchanged.")
        finally:
            self.done.set()

    def _end_if_abandoned(self) -> None:
        last_seen = time.monotonic()
        while not self.done.wait(0.25):
            if any(watcher() for watcher in self.watchers):
                last_seen = time.monotonic()
            if time.monotonic() - last_seen > ABANDONED_AFTER_SECONDS or not threading.main_thread().is_alive():
                self.cancel()


class Solving(Job[Result]):
    def __init__(self, watcher: Callable[[], bool], scenario: Scenario, model: str, **arguments: Any) -> None:
        super().__init__(watcher)
        self.scenario, self.model, self.arguments = scenario, model, arguments
        self.progress: Progress | None = None
        self._best: tuple[float | None, Result | None] = (None, None)

    def work(self) -> Result:
        def note(progress: Progress) -> None:
            self.progress = progress

        return engine.solve(self.scenario, self.model, on_progress=note, stop=self.stop, record=True, **self.arguments)

    def best_so_far(self) -> Result | None:
        progress = self.progress
        if progress and progress.objective != self._best[0]:
            self._best = (progress.objective, progress.result())
        return self._best[1]


class Scoring(Job[Result]):
    queue = _SCORINGS

    def __init__(self, watcher: Callable[[], bool], scenario: Scenario, plan: Plan) -> None:
        super().__init__(watcher)
        self.scenario, self.model, self.plan = scenario, plan.model, plan

    def work(self) -> Result:
        return engine.evaluate(self.scenario, furnish(self.scenario, self.plan))


class Studying(Job[list[Finished]]):
    """`finished` is replaced as runs end or are mended. `axes` holds the values that a sweep varies."""

    queue = _STUDIES

    def __init__(
        self,
        watcher: Callable[[], bool],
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

        self.finished = run_study(self.scenario, self.runs, scheduler=self.scheduler, on_finished=note, stop=self.stop)
        return self.finished

    def digest(self, summarize: Callable[[Scenario, list[Finished]], Product]) -> Product:
        """What the finished runs add up to, worked out once however often the page is drawn."""
        finished = self.finished
        if summarize not in self._digests or self._digests[summarize][0] is not finished:
            self._digests[summarize] = finished, summarize(self.scenario, finished)
        return cast(Product, self._digests[summarize][1])
