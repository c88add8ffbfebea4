"""Zip files, unpacked in memory and never beyond the limits. No name inside one is ever used as a path."""

import copy
import io
import zipfile
import zlib
from collections.abc import Iterator

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File

_CHUNK = 1 << 18
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError)


class Archive:
    def __init__(self, file: File) -> None:
        self.name = file.name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(file.data))
        except _DAMAGE:
            raise self._damaged() from None
        entries = self._zip.infolist()
        unpacked = sum(entry.file_size for entry in entries)
        limits.require_at_most(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file.name)
        self._entries = {entry.filename: entry for entry in entries if not entry.filename.endswith("/")}
        # A Mac adds a hidden twin to each file.
        self.members = [name for name in self._entries if not base_name(name).startswith("._")]

    def read(self, member: str) -> bytes:
        return b"".join(self.chunks(member))

    def chunks(self, member: str) -> Iterator[bytes]:
        entry = copy.copy(self._entries[member])
        if entry.flag_bits & 1:
            raise InputError(f"{self.name} is locked with a password. Unpack it, and zip it again without one.")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack all at once
            raise InputError(f"{self.name} is packed in an unusual way. Unpack it, and make an ordinary zip file.")
        left = entry.file_size
        entry.file_size += 1  # so that a member that understates its size gives itself away
        try:
            with self._zip.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    left -= len(chunk)
                    yield chunk
        except _DAMAGE:
            raise self._damaged() from None
        if left:
            raise self._damaged()

    def verify(self) -> None:
        """Check the stated sizes, before a library that trusts them gets the file."""
        for member in self._entries:
            for _ in self.chunks(member):
                pass

    def _damaged(self) -> InputError:
        return InputError(f"{self.name} is damaged: it is not an Excel workbook or a zip file that can be read.")


def base_name(member: str) -> str:
    return member.replace("\\", "/").rpartition("/")[2]
