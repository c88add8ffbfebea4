"""Shares the processor between visitors, so that nobody's long or many jobs keep another waiting."""

import math
import threading
import time
from collections import Counter
from dataclasses import dataclass
from typing import Protocol

TICK_SECONDS = 0.1
# Each job that has begun holds memory, and some cannot rest.
MOST_BEGUN_BY_ONE = 4
HEAD_START_TURNS = 20


class Task(Protocol):
    """`pause` is set while it has no seat. One that cannot rest goes on, but no longer holds anybody up.

    It takes no seat in its first `delay` seconds.
    """

    visitor: str
    delay: float
    started: bool
    pause: threading.Event
    done: threading.Event

    def begin(self) -> None: ...

    def attended(self) -> bool:
        """Whether anybody waits for it just now. A task ends itself when nobody has for too long."""


@dataclass
class _Place:
    due: float
    seated: float = -math.inf  # when its last turn began
    visitor_seated: float = -math.inf


class Turns:
    """So many seats, each held for `seconds` at a time.

    A free seat goes to the visitor who holds the fewest, and among those to the one who has waited longest.
    """

    def __init__(self, seats: int, seconds: float) -> None:
        self.seats, self.seconds = seats, seconds
        self._places: dict[Task, _Place] = {}
        self._lock = threading.RLock()
        self._usher: threading.Thread | None = None

    def join(self, task: Task) -> None:
        with self._lock:
            task.pause.set()
            turns = [place.visitor_seated for other, place in self._places.items() if other.visitor == task.visitor]
            due = time.monotonic() + task.delay
            self._places[task] = _Place(due, visitor_seated=max(turns, default=self._newcomers_turn()))
            self.deal()
            if self._usher is None:
                self._usher = threading.Thread(target=self._keep_dealing, name="turns", daemon=True)
                self._usher.start()

    def deal(self) -> None:
        with self._lock:
            now, attended = time.monotonic(), {task: task.attended() for task in self._places}
            places = self._places = {task: place for task, place in self._places.items() if not task.done.is_set()}
            seated = [
                task
                for task, place in places.items()
                if not task.pause.is_set() and attended[task] and now - place.seated < self.seconds
            ]
            while len(seated) < self.seats and (task := self._next(seated, attended, now)):
                seated.append(task)
                places[task].seated = now
                for other, place in places.items():
                    if other.visitor == task.visitor:
                        place.visitor_seated = now
                task.pause.clear()
                task.begin()
            for task in places.keys() - seated:
                task.pause.set()

    def _next(self, seated: list[Task], attended: dict[Task, bool], now: float) -> Task | None:
        holding = Counter(task.visitor for task in seated)
        begun = Counter(task.visitor for task in self._places if task.started)
        ranks = {
            task: (not attended[task], holding[task.visitor], place.visitor_seated, place.seated)
            for task, place in self._places.items()
            if task not in seated and place.due <= now and (task.started or begun[task.visitor] < MOST_BEGUN_BY_ONE)
        }
        return min(ranks, key=ranks.__getitem__, default=None)

    def _newcomers_turn(self) -> float:
        """A newcomer counts as having had a turn a while ago, so it passes long jobs but cannot starve them."""
        return time.monotonic() - HEAD_START_TURNS * self.seconds

    def _keep_dealing(self) -> None:
        while True:
            time.sleep(TICK_SECONDS)
            with self._lock:
                self.deal()
                if not self._places:
                    self._usher = None
                    return
