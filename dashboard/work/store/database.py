"""The store's file: where it is, its tables, and what happens when it cannot be used."""

import os
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

from engine.errors import InputError

FILE = "rivalmap.sqlite"
BUSY_SECONDS = 10  # another Rivalmap may be writing to the same file

# Each step leads to the next format, and none changes once it is released.
_STEPS = (
    (
        "CREATE TABLE chunks (digest TEXT PRIMARY KEY, parts TEXT NOT NULL, data BLOB NOT NULL)",
        """CREATE TABLE records (
            shelf TEXT, key TEXT, saved REAL NOT NULL, root TEXT NOT NULL, PRIMARY KEY (shelf, key)
        )""",
        """CREATE TABLE works (
            id TEXT PRIMARY KEY, owner TEXT NOT NULL, listed INTEGER NOT NULL, gesture INTEGER NOT NULL
        )""",
        "CREATE INDEX works_by_owner ON works (owner)",
        """CREATE TABLE versions (
            number INTEGER PRIMARY KEY, work TEXT NOT NULL REFERENCES works ON DELETE CASCADE, saved REAL NOT NULL,
            root TEXT NOT NULL, name TEXT NOT NULL, figure TEXT NOT NULL, change TEXT NOT NULL
        )""",
        "CREATE INDEX versions_by_work ON versions (work)",
    ),
)
FORMAT = len(_STEPS)


class StoreError(InputError):
    """The store cannot be read or written just now. The message says why."""


class DamageError(Exception):
    """What was read is not what was written."""


class Database:
    """If the folder cannot be used, memory stands in for it, and `unusable` says why."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE
        self.unusable = ""
        self.set_aside: Path | None = None
        self._lock = threading.Lock()
        self._connection = self._open()

    @contextmanager
    def transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        """All of it happens, or none."""
        with self._lock:
            try:
                with self._connection as connection:
                    connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                    yield connection
            except (sqlite3.Error, DamageError) as error:
                if _is_damage(error):
                    self._connection.close()
                    self._connection = self._open(damaged=True)
                raise StoreError(self._reason(error)) from error

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _open(self, *, damaged: bool = False) -> sqlite3.Connection:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if damaged:
                self._move_aside()
            return _connect(self.path)
        except (OSError, sqlite3.Error, DamageError, StoreError) as error:
            if _is_damage(error) and not damaged:
                return self._open(damaged=True)
            self.unusable = self._reason(error)
            return _connect(":memory:")

    def _move_aside(self) -> None:
        aside = self.path.with_stem(f"damaged-{time.strftime('%Y-%m-%d')}-{secrets.token_hex(3)}")
        for ending in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{self.path}{ending}").rename(f"{aside}{ending}")
        self.set_aside = aside

    def _reason(self, error: Exception) -> str:
        """Visitors read this, so it names no folder."""
        if isinstance(error, StoreError):
            return str(error)
        if _is_damage(error):
            return "The store is damaged."
        if _code(error) == sqlite3.SQLITE_FULL or getattr(error, "sqlite_errorname", "") == "SQLITE_IOERR_SHMSIZE":
            return "The disk is full."
        cause = error.strerror if isinstance(error, OSError) else error
        return f"The folder RIVALMAP_HOME cannot be written to ({cause})."


def home() -> Path:
    return Path(os.environ.get("RIVALMAP_HOME") or platformdirs.user_data_dir("rivalmap")).expanduser()


_opening = threading.Lock()
_database_in = cache(Database)


def database() -> Database:
    """The one that this process uses."""
    with _opening:
        return _database_in(home())


def _connect(path: Path | str) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False)
    try:
        _prepare(connection)
    except Exception:
        connection.close()
        raise
    return connection


def _prepare(connection: sqlite3.Connection) -> None:
    if _format(connection) > FORMAT:
        raise StoreError("The store is from a newer Rivalmap, and is left as it is. Upgrade this one.")
    if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise DamageError
    if not _format(connection):  # it writes, and a store that exists must open on a full disk too
        connection.execute("PRAGMA auto_vacuum = FULL")
    for setting in ("journal_mode = WAL", "journal_size_limit = 8000000", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {setting}")
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        for number in range(_format(connection), FORMAT):
            for statement in (*_STEPS[number], f"PRAGMA user_version = {number + 1}"):
                connection.execute(statement)


def _format(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _is_damage(error: Exception) -> bool:
    return isinstance(error, DamageError) or _code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
