"""Reading and writing whole files, with failures in plain words."""

import os
import secrets
import stat
from pathlib import Path
from typing import NamedTuple

from engine.basics import limits
from engine.errors import InputError

PathLike = str | os.PathLike[str]


class File(NamedTuple):
    """A file's name and content, from disk or from an upload."""

    name: str
    data: bytes


def read_file(path: PathLike) -> File:
    try:
        with Path(path).open("rb") as stream:
            limits.require_at_most(limits.FILE_BYTES, os.fstat(stream.fileno()).st_size, "bytes", str(path))
            data = stream.read(limits.FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    limits.require_at_most(limits.FILE_BYTES, len(data), "bytes", str(path))
    return File(Path(path).name, data)


def write_file(path: PathLike, data: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a device or pipe, such as /dev/stdout
            target.write_bytes(data)
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".rivalmap-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
