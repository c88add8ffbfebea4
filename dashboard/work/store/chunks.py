"""Compressed pieces of data, each stored once under a digest of its content. A chunk may name others as its parts."""

import base64
import hashlib
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from sqlite3 import Connection

from dashboard.work.store.database import DamageError

_SAMPLE_BYTES = 2048


class Chunk:
    """Most are in the store already, so the data are not held, but made again if they turn out to be needed."""

    def __init__(self, data: Callable[[], bytes], parts: Sequence["Chunk"] = ()) -> None:
        self.data, self.parts = data, parts
        self.digest = _digest(data())


def write(connection: Connection, root: Chunk) -> None:
    """Add what the store lacks. It has all the parts of any chunk that it has."""
    lacking = "SELECT value FROM json_each(?) WHERE value NOT IN (SELECT digest FROM chunks)"
    level = {root.digest: root}
    while level:
        new = [level[digest] for (digest,) in connection.execute(lacking, [json.dumps(list(level))])]
        connection.executemany(
            "INSERT INTO chunks VALUES (?, ?, ?)",
            ((own.digest, json.dumps([part.digest for part in own.parts]), _compressed(own.data())) for own in new),
        )
        level = {part.digest: part for own in new for part in own.parts}


def read(connection: Connection, root: str) -> Mapping[str, bytes]:
    """The data of a chunk and of all that is under it, by digest."""
    rows = connection.execute(f"{_reached('SELECT ?')} SELECT * FROM reached LEFT JOIN chunks USING (digest)", [root])
    try:
        found = {digest: zlib.decompress(data) for digest, _, data in rows}
    except (zlib.error, TypeError) as error:
        raise DamageError from error
    if any(_digest(data) != digest for digest, data in found.items()):
        raise DamageError
    return found


def collect(connection: Connection) -> None:
    """Delete the chunks that nothing leads to."""
    reached = _reached("SELECT root FROM versions UNION SELECT root FROM records")
    connection.execute(f"{reached} DELETE FROM chunks WHERE digest NOT IN reached")


def _compressed(data: bytes) -> bytes:
    """Measured distances hardly shrink, and trying would take a large table over a second."""
    sample = data[:_SAMPLE_BYTES]
    hopeless = len(data) > _SAMPLE_BYTES and len(zlib.compress(sample, 1)) > 0.9 * len(sample)
    return zlib.compress(data, 0 if hopeless else 1)


def _reached(roots: str) -> str:
    return f"""WITH RECURSIVE reached (digest) AS (
        {roots} UNION SELECT value FROM reached JOIN chunks USING (digest), json_each(parts)
    )"""


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()[:18]).decode()
