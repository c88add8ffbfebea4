"""One person's work: the scenario, its answers, undo and redo. It knows nothing of Streamlit, and writes nothing."""

import copy
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, Self, TypeVar

from dashboard.story.titles import UNPINNED
from dashboard.work import pins, studies
from dashboard.work.jobs import Ending, Job, Scoring, Solving, Studying, Watcher
from dashboard.work.pins import Pins
from dashboard.work.snapshots import Snapshot
from dashboard.work.store.works import Draft, Work
from engine import catalog
from engine.errors import InputError, Remedy
from engine.formats.document import Answer, Document, Pin
from engine.result import Plan
from engine.scenario import Scenario
from engine.studies.matching import one_market

UNDO_STEPS = 100
# A hand-made plan is usually scored within this time, and then shows with no flicker of waiting.
SCORING_PATIENCE = 0.6

Kind = TypeVar("Kind", bound=Job[Any])


class Selection(NamedTuple):
    """A layer's point by its id, or ("facilities", its place in the plan)."""

    kind: str
    id: str


class Notice(NamedTuple):
    text: str
    is_error: bool = True
    remedy: Remedy | None = None


class Exercise(NamedTuple):
    """A student's plan opens and closes at most so many, and gets no help with prices: new ones start at `price`."""

    facilities: int | None
    closures: int
    price: float | None


class Workspace:
    def __init__(self, document: Document, watcher: Watcher | None = None) -> None:
        self.now = Snapshot.of(document, next(iter(catalog.MODELS)))
        self.past: list[Snapshot] = []
        self.future: list[Snapshot] = []
        self.pins = document.pins
        self.left: list[Draft] = []  # work that made way for another scenario, until it is stored
        self.selection: Selection | None = None
        self.notice: Notice | None = None
        self.job: Solving | Scoring | None = None
        self.choices: dict[str, Any] = {}  # the pages' controls, which Streamlit would forget
        self.studies: dict[str, Studying] = {}
        self.checks: dict[type, Job[Any]] = {}
        self.desks: dict[str, Workspace] = {}  # for lessons and puzzles, which must not touch the user's scenario
        self.exercise: Exercise | None = None
        self.last_gesture = 0
        self.watcher = watcher or Watcher()
        self.lock = threading.RLock()  # Streamlit starts a new run before the old one has ended

    def fork(self, watcher: Watcher) -> Self:
        """An independent copy for another browser session, which is also what a reload is."""
        other = copy.copy(self)
        other.past, other.future, other.choices = list(self.past), list(self.future), dict(self.choices)
        other.watcher, other.lock, other.left = watcher, threading.RLock(), []
        other.studies, other.desks = dict(self.studies), {key: desk.fork(watcher) for key, desk in self.desks.items()}
        other.checks = dict(self.checks)
        for job in (self.job, *self.studies.values(), *self.checks.values()):
            if job:
                job.watchers.append(watcher)
        return other

    @property
    def scenario(self) -> Scenario:
        return self.now.scenario

    @property
    def model(self) -> str:
        return self.now.model

    @property
    def searching(self) -> Solving | None:
        return self.job if isinstance(self.job, Solving) else None

    @property
    def answer(self) -> Answer | None:
        """What the map shows: a running search's best plan, or else the model's last result.

        A sketch that guarantees nothing does not displace a result that still fits.
        """
        job, last = self.searching, self.now.answers.get(self.model)
        if job and job.model == self.model and (best := job.best_so_far()):
            sketch = best.reply_proved is False and not best.guaranteed
            if not (sketch and last and catalog.fits(self.scenario, last.result)):
                return Answer(job.scenario, best)
        return last

    @property
    def plan(self) -> Plan | None:
        """The plan that an edit by hand starts from."""
        if isinstance(self.job, Scoring):
            return self.job.plan
        return answer.result if (answer := self.answer) else None

    @property
    def planned_for(self) -> Scenario:
        """The scenario that `plan` was made for."""
        if isinstance(self.job, Scoring):
            return self.job.scenario
        return answer.scenario if (answer := self.answer) else self.scenario

    @property
    def stale(self) -> bool:
        return (answer := self.answer) is not None and not catalog.fits(self.scenario, answer.result)

    @property
    def document(self) -> Document:
        return self.now.document(self.pins)

    @property
    def draft(self) -> Draft:
        """All that is to be stored. It includes an answer that no page has taken in yet."""
        now = self._with_finished_job()
        work = Work(now.document(self.pins), now.model, studies.ended(self.studies))
        return Draft(now.view, work, now.touched, self.last_gesture)

    @property
    def results(self) -> list[Pin]:
        """The pinned results, and then the model's last answer if it is not among them."""
        answer = self.now.answers.get(self.model)
        return [*pins.plans(self.pins), *([Pin(UNPINNED, answer)] if answer and not self.pinned else [])]

    @property
    def pinned(self) -> bool:
        answer = self.now.answers.get(self.model)
        return answer is not None and pins.hold(self.pins, Pin("", answer))

    @property
    def with_answer_pinned(self) -> Pins:
        answer = self.now.answers.get(self.model)
        return pins.with_answer(self.pins, answer, self.choices) if answer and not self.pinned else self.pins

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Around anything the user asks for: bad input becomes a notice, and the work stays as it was."""
        with self.lock:
            self.notice = None
            try:
                yield
            except InputError as error:
                self.notice = Notice(str(error), remedy=error.remedy)

    def edit(self, scenario: Scenario) -> None:
        self._commit(self.now.with_scenario(scenario))

    def open(self, document: Document, *, touched: bool = True) -> None:
        """Begin a new piece of work, to which the pins come along. A sample is not `touched`."""
        self._drop_job()
        self._commit(replace(Snapshot.of(document, self.model), touched=touched))
        self.pins, self.selection = pins.joined(self.pins, document.pins), None

    def resume(self, work: Work, *, touched: bool) -> None:
        """Turn to stored work, with its own pins and studies."""
        self._drop_job()
        self._move_to(replace(Snapshot.of(work.document, work.model), model=work.model, touched=touched))
        self.past, self.future, self.pins, self.selection = [], [], work.document.pins, None
        self.studies = studies.restored(work.studies, self.watcher) | studies.running(self.studies)

    def restore(self, version: Work) -> None:
        """Go back to an earlier version, as a change that can be undone. Its pins join those of today."""
        self._drop_job()
        self._commit(Snapshot.of(version.document, version.model).changed(model=version.model, view=self.now.view))
        self.pins, self.selection = pins.joined(self.pins, version.document.pins), None
        self.studies |= studies.restored(version.studies, self.watcher) | studies.running(self.studies)

    def pin(self) -> None:
        self.set_pins(self.with_answer_pinned)

    def set_pins(self, pinned: Pins) -> None:
        self.now, self.pins = self.now.changed(), pinned

    def adopt(self, answer: Answer) -> None:
        """Put another answer on the map, with the scenario that it was found for."""
        if not one_market(answer.scenario, self.scenario):
            self.open(Document(answer.scenario, (answer,)))
            return
        self._drop_job()
        model = answer.result.model
        answers = {**self.now.answers, model: answer}
        self._commit(self.now.changed(scenario=answer.scenario, model=model, answers=answers))

    def study(self, kind: str, job: Studying) -> None:
        """Start a study. A session runs one at a time."""
        for other in self.studies:
            self.leave_study(other, Ending.REPLACED)
        self.now, self.studies[kind] = self.now.changed(), job.start()

    def leave_study(self, kind: str, why: Ending = Ending.CANCELLED) -> None:
        self.studies[kind] = self.studies[kind].left_by(self.watcher, why)

    def beside(self, kind: type[Kind], serves: Callable[[Kind], bool], make: Callable[[], Kind]) -> Kind:
        """The one job of this kind beside the page. One that was cut short, or does not serve, is replaced."""
        with self.lock:
            job = self.checks.get(kind)
            if isinstance(job, kind) and serves(job) and not job.stop.is_set():
                return job
            if job:
                job.release(self.watcher)
            self.checks[kind] = started = make().start()
            return started

    def open_desk(self, name: str, scenario: Scenario, model: str) -> "Workspace":
        desk = self.desks[name] = Workspace(Document(scenario), self.watcher)
        desk.choose_model(model)
        return desk

    def choose_model(self, model: str) -> None:
        self.now, self.selection = replace(self.now, model=model), None

    def undo(self) -> None:
        if self.past:
            self.notice = Notice(f"Undid {self.now.step_from(self.past[-1])}.", is_error=False)
            self._travel(self.past, self.future)

    def redo(self) -> None:
        if self.future:
            self._travel(self.future, self.past)

    def _travel(self, source: list[Snapshot], destination: list[Snapshot]) -> None:
        self._drop_job()
        destination.append(self.now)
        self._move_to(source.pop().unshelve().reached_from(self.now))
        self.selection = None

    def _commit(self, snapshot: Snapshot) -> None:
        """Make a change that can be undone."""
        self.past, self.future = [*self.past[1 - UNDO_STEPS :], self.now], []
        self._move_to(snapshot)

    def _move_to(self, snapshot: Snapshot) -> None:
        if snapshot.view == self.now.view:
            self.pins = pins.relabelled(self.pins, self.scenario, snapshot.scenario)
        elif self.now.touched:
            self.left.append(self.draft)
        self.now = snapshot

    def solve(self, **arguments: Any) -> None:
        self._drop_job()
        self.selection = None
        self.job = Solving(self.watcher, self.scenario, self.model, **arguments).start()

    def stop(self) -> None:
        """Keep the search's best plan so far."""
        job = self.searching
        if job and not job.release(self.watcher):
            if best := job.best_so_far():
                self.now = self.now.with_answer(Answer(job.scenario, best.model_copy(update={"stopped": "stopped"})))
            self.job = None

    def try_plan(self, plan: Plan, scenario: Scenario | None = None) -> None:
        """Score a hand-made plan, on a changed scenario if one is given."""
        job = Scoring(self.watcher, scenario or self.scenario, plan).start()
        job.done.wait(SCORING_PATIENCE)
        if job.error:
            raise job.error
        self._drop_job()
        self.edit(job.scenario)
        self.job = job
        self.collect()

    def collect(self) -> None:
        """Take in the job's result, if it has finished."""
        with self.lock:
            job = self.job
            if job is None or not job.done.is_set():
                return
            self.now, self.job = self._with_finished_job(), None
            if job.error:
                self.notice = Notice(str(job.error), remedy=job.error.remedy)
            if isinstance(job, Solving) and job.ending is Ending.ABANDONED:
                self.notice = Notice(f"The search ended early, because {job.ending}.", is_error=False)

    def _with_finished_job(self) -> Snapshot:
        job = self.job
        return self.now.with_answer(Answer(job.scenario, job.product)) if job and job.product else self.now

    def _drop_job(self) -> None:
        if self.job:
            self.job.release(self.watcher)
        self.job = None
