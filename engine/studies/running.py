"""Where a study's runs go: to local processes, or to a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any

from engine.errors import InputError
from engine.scenario import Scenario
from engine.search import available_cores
from engine.studies.mending import mend
from engine.studies.study import Finished, Run, execute

CONNECT_SECONDS = 10

Submit = Callable[[Run], "Future[Finished]"]

_worker: dict[str, Any] = {}  # in a local worker: the scenario, and the event that stops it


def run_study(
    scenario: Scenario,
    runs: Sequence[Run],
    *,
    scheduler: str | None = None,
    on_finished: Callable[[Finished], object] = lambda _finished: None,
    stop: threading.Event | None = None,
) -> list[Finished]:
    """The runs that finished, in the order given. Setting `stop`, or Ctrl-C, keeps those and drops the rest.

    A run that falls short of what a neighbour proves possible is made again from that neighbour's plan, and
    `on_finished` hears of it again if that does better.
    """
    done: dict[int, Finished] = {}
    stop = stop or threading.Event()
    workers = _on_cluster(scenario, scheduler) if scheduler else _on_this_machine(scenario, len(runs))
    with workers as submit, suppress(KeyboardInterrupt):
        for place, finished in _as_they_finish(submit, dict(enumerate(runs)), stop):
            done[place] = finished
            on_finished(finished)
        for finished in mend(scenario, done, lambda again: _as_they_finish(submit, again, stop)):
            on_finished(finished)
    return [done[place] for place in sorted(done)]


def _as_they_finish(submit: Submit, runs: Mapping[int, Run], stop: threading.Event) -> Iterator[tuple[int, Finished]]:
    pending = {submit(run): place for place, run in runs.items() if not stop.is_set()}
    try:
        while pending and not stop.is_set():
            for future in wait(pending, timeout=0.1, return_when=FIRST_COMPLETED).done:
                place = pending.pop(future)
                yield place, _outcome(future, runs[place])
    finally:
        for future in pending:
            future.cancel()


def _outcome(future: "Future[Finished]", run: Run) -> Finished:
    if future.cancelled():
        return Finished(run, None, "The connection to the scheduler was lost.")
    if isinstance(error := future.exception(), BrokenExecutor):
        return Finished(run, None, "A worker process ended, perhaps for want of memory.")
    return Finished(run, None, f"The worker failed: {error!r}") if error else future.result()


@contextmanager
def _on_this_machine(scenario: Scenario, count: int) -> Iterator[Submit]:
    context = multiprocessing.get_context("spawn")  # forking a process that has threads can deadlock
    stop = context.Event()
    with ProcessPoolExecutor(max(min(available_cores(), count), 1), context, _begin_worker, (scenario, stop)) as pool:
        try:
            yield lambda run: pool.submit(_execute_here, run)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def _begin_worker(scenario: Scenario, stop: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    _worker.update(scenario=scenario, stop=stop)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _execute_here(run: Run) -> Finished:
    return execute(_worker["scenario"], run, _worker["stop"])


@contextmanager
def _on_cluster(scenario: Scenario, scheduler: str) -> Iterator[Submit]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it with: pip install ".[cluster]"') from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {scheduler}. Start one with `dask scheduler`.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"The scheduler has no workers. Start some with `dask worker {scheduler}`.") from None
        # As a task's result, not as scattered data, the scenario can be made again if its worker is lost.
        shared, executor = client.submit(Scenario.replace, scenario, pure=False), client.get_executor(pure=False)
        yield lambda run: executor.submit(execute, shared, run)
