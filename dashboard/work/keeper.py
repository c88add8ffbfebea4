"""The thread that stores every tab's changes, and that lets go of what is safe on disk when memory runs short."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from dashboard.work import memory, studies
from dashboard.work.jobs import Watcher
from dashboard.work.store import works
from dashboard.work.store.database import StoreError, database
from dashboard.work.tab import Tab
from dashboard.work.workspace import Workspace
from engine.formats.document import Document

ROUND_SECONDS = 0.2
RETRY_SECONDS = 2.0
TIDY_SECONDS = 600.0
REST_AFTER_SECONDS = 1800.0

MEGABYTE = 2**20
OPEN_BYTES = 600 * MEGABYTE  # open tabs share this evenly, for Undo
MOST_BYTES_EACH = 200 * MEGABYTE
CLOSED_BYTES = 200 * MEGABYTE  # closed ones are held for a reload, which then keeps Undo and a running search
LEAST_BYTES = MEGABYTE

FRESH_START = "This is a fresh start, and any other work of yours is under New or open."
OUT_OF_REACH = "Earlier work cannot be opened, but is left as it is. Mend the cause, and start Rivalmap again."


@dataclass
class _Held:
    seen: float = field(default_factory=time.monotonic)
    retry: float = 0.0
    size: int = LEAST_BYTES
    share: float = 0.0  # what it was last trimmed to
    reloaded: bool = False


class Keeper:
    def __init__(self) -> None:
        self._held: dict[Tab, _Held] = {}  # the most recently used last
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._run, name="keeper", daemon=True)

    def tab_at(self, address: str | None, watcher: Watcher, opening: Callable[[], Document]) -> Tab:
        """A new session's tab, on the work at its address if there is any."""
        remark = ""
        if address:
            try:
                return self._from_memory(address, watcher) or Tab.of(works.load(address), watcher)
            except StoreError as error:
                remark = OUT_OF_REACH if database().unusable else f"{error} {FRESH_START}"
        tab = Tab(Workspace(opening(), watcher))
        tab.remark = remark
        return tab

    def keep(self, tab: Tab) -> None:
        """Look after this tab from now on, or again."""
        with self._lock:
            held = self._held[tab] = self._held.pop(tab, _Held())
            held.reloaded = False

    def start(self) -> None:
        with self._lock:
            if not self._thread.is_alive():
                self._thread.start()

    def round(self) -> None:
        """Store what has changed, and bring memory within its bounds."""
        now, tabs = time.monotonic(), self._tabs()
        closed = {tab: held for tab, held in tabs.items() if not tab.own.watcher.present()}
        share = min(MOST_BYTES_EACH, OPEN_BYTES / max(1, len(tabs) - len(closed)))
        for tab, held in tabs.items():
            if tab not in closed:
                held.seen = now
            if now >= held.retry and tab.save():
                held.retry, held.share = now + RETRY_SECONDS if tab.trouble else 0.0, 0.0
            if held.share != share:
                _trim(tab, held, share)
        size = 0
        for tab, held in reversed(closed.items()):
            size += held.size
            idle = not (tab.own.job or studies.running(tab.own.studies))
            due = size > CLOSED_BYTES or now - held.seen > REST_AFTER_SECONDS
            if not tab.trouble and (held.reloaded or (idle and due)):
                self._let_rest(tab, held)
            else:
                tab.own.collect()

    def _run(self) -> None:
        next_tidying = time.monotonic() + TIDY_SECONDS / 10
        while True:
            try:
                self.round()
                if time.monotonic() > next_tidying:
                    next_tidying = time.monotonic() + TIDY_SECONDS
                    with suppress(StoreError):
                        works.tidy()
            except Exception:
                logging.getLogger(__name__).exception("A round of storing failed")
            time.sleep(ROUND_SECONDS)

    def _tabs(self) -> dict[Tab, _Held]:
        with self._lock:
            return dict(self._held)

    def _from_memory(self, address: str, watcher: Watcher) -> Tab | None:
        for tab, held in reversed(self._tabs().items()):
            if tab.address == address and tab.is_latest(address):
                fork = tab.fork(watcher)
                held.reloaded |= fork.address == address
                return fork
        return None

    def _let_rest(self, tab: Tab, held: _Held) -> None:
        with self._lock:
            self._held.pop(tab, None)
        _trim(tab, held, 0)  # Streamlit may hold on to the session for a good while yet


def _trim(tab: Tab, held: _Held, share: float) -> None:
    if tab.own.lock.acquire(blocking=False):
        try:
            held.size, held.share = max(LEAST_BYTES, memory.trim(tab.own, share)), share
        finally:
            tab.own.lock.release()


KEEPER = Keeper()
