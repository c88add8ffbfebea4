"""HiGHS in a child process, because it heeds no limit in presolve and elsewhere, and a thread cannot be ended.

This is a plain subprocess on pipes: `multiprocessing` would import the user's script again, and is barred to Dask's
workers.
"""

import atexit
import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from engine.errors import InputError

COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("highs_server.py"))]
POLL_SECONDS = 0.01

# Starting takes longer than a small proof, so a process that has finished its work waits here for more.
_idle: list["HighsProcess"] = []


class HighsProcess:
    """Threads do the writing and the reading, so no call here waits on HiGHS."""

    def __init__(self) -> None:
        # Ctrl-C is the parent's to handle, so the child is kept away from the terminal.
        self._child = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.ready = False
        self._requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        for pump in (self._write, self._read):
            threading.Thread(target=pump, daemon=True).start()

    @classmethod
    def take(cls) -> "HighsProcess":
        with contextlib.suppress(IndexError):
            while not (process := _idle.pop()).alive:
                process.end()
            return process
        return cls()

    @property
    def alive(self) -> bool:
        return self._child.poll() is None

    def send(self, request: object) -> None:
        self._requests.put(pickle.dumps(request))

    def receive(self) -> tuple[str, Any]:
        """The next message, or after a moment one of the kind "nothing"."""
        try:
            kind, content = self._messages.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return "nothing", None
        if kind == "lost":
            raise InputError("The HiGHS solver ended without an answer, perhaps for want of memory.")
        self.ready = True
        return kind, content

    def give_back(self) -> None:
        if _idle:
            self.end()
        else:
            self.send(None)
            _idle.append(self)

    def end(self) -> None:
        self._requests.put(b"")
        self._child.kill()
        self._child.wait()

    def _write(self) -> None:
        assert self._child.stdin
        with contextlib.suppress(OSError), self._child.stdin as pipe:
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _read(self) -> None:
        assert self._child.stdout
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), self._child.stdout as pipe:
            while True:
                self._messages.put(pickle.load(pipe))
        self._messages.put(("lost", None))


@atexit.register
def end_idle() -> None:
    while _idle:
        _idle.pop().end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)
