"""From bytes to text, and from text to JSON. Every reader decodes here."""

import codecs
import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
]
_NEITHER_BRACKET_NOR_QUOTE = bytes(set(range(256)) - set(b'[]{}"'))
_OBJECT_ON_EACH_LINE = re.compile(r"[\s\x1e]*+\{[^\n]*\}[ \t\r]*\n[\s\x1e]*\{")
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


class Text(NamedTuple):
    """`note` says which code page was assumed, where the file does not tell."""

    content: str
    note: str = ""


def decode(file: File, encoding: str | None = None) -> Text:
    limits.require_at_most(limits.FILE_BYTES, len(file.data), "bytes", file.name)
    known = encoding or _evident_encoding(file)
    used = known or _likely_code_page(file.data)
    try:
        content = file.data.decode(used).lstrip("\ufeff").rstrip("\x1a")
    except LookupError:
        raise InputError(f"There is no text encoding called {used}.") from None
    except UnicodeError:
        raise InputError(f"{file.name} is not text in {used}. Save it again as UTF-8.") from None
    if "\0" in content:
        raise InputError(f"{file.name} is not a text file.")
    if not content.strip():
        raise InputError(f"{file.name} is empty.")
    if known:
        return Text(content)
    return Text(content, _assumed(file.name, used, content))


def decode_pieces(name: str, pieces: list[bytes], encoding: str | None) -> tuple[list[str], str]:
    """The fields of a binary file, whose fixed width may cut a letter in half, and a note as in `Text`."""
    whole = b"\n".join(pieces)
    known = encoding or ("utf-8" if _is_mostly_utf8(whole) else None)
    used = known or _likely_code_page(whole)
    try:
        texts = [piece.decode(used, "replace") for piece in pieces]
    except (LookupError, UnicodeError):
        raise InputError(f"There is no text encoding called {used}.") from None
    return texts, "" if known else _assumed(name, used, " ".join(texts))


def _assumed(name: str, encoding: str, content: str) -> str:
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", content)
    return (
        f"{name} is not UTF-8 and was read as {encoding}, which gives “{example[0] if example else ''}”. "
        "If that looks wrong, name the encoding or save the file as UTF-8."
    )


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", errors="replace")
    return len(text) - len(text.encode("ascii", errors="ignore")) >= 3 * text.count("\ufffd")


def _evident_encoding(file: File) -> str | None:
    data = file.data
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if not _is_mostly_utf8(data):
            return None
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{file.name} is UTF-8 but for a stray byte in line {line}. Retype that line.") from None
    return "utf-8"


def _likely_code_page(data: bytes) -> str:
    """Western text has lone accents among plain letters. Only runs of other bytes need detection."""
    foreign = re.findall(rb"[\x80-\xff]+", data[:1_000_000])
    if sum(map(len, foreign)) <= 1.5 * len(foreign) and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]*", data[:1_000_000]))
    match = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return match.encoding if match else "cp1252"


def parse_json(file: File, require_room: Callable[[int], None] | None = None) -> Any:
    """For a table, `require_room` hears of the number of rows before any is built, and each line may be an object."""
    content, note = decode(file)
    if note:
        raise InputError(f"{file.name} is not UTF-8, as JSON must be. Save it again as UTF-8.")
    if require_room and _OBJECT_ON_EACH_LINE.match(content):
        content = "[" + re.sub(r"\}(?=[ \t\r]*\n\s*\{)", "},", content.replace("\x1e", "")) + "]"
    levels = _levels(content)
    limits.require_at_most(limits.NESTING, int(levels.max(initial=0)), "levels of brackets", file.name)
    if require_room:  # the rows are in the outermost list, or in a list in the outermost object
        require_room(int((levels == (2 if re.match(r"\s*\[", content) else 3)).sum()))

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            seen: set[str] = set()
            for name, _ in pairs:
                if name in seen:
                    raise InputError(f"{file.name} gives “{name:.40}” twice in one object.")
                seen.add(name)
        return found

    try:
        data = json.loads(content, object_pairs_hook=distinct)
        if _SURROGATE_ESCAPE.search(content):
            json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.name} is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except UnicodeError:
        raise InputError(f"{file.name} holds a \\u escape that is only half a character.") from None
    except ValueError:
        raise InputError(f"{file.name} holds a number that is too long to read.") from None
    return data


def _levels(content: str) -> NDArray[np.int32]:
    """How deep each opening bracket lies, leaving out those in strings."""
    unescaped = content.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NEITHER_BRACKET_NOR_QUOTE), dtype=np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(quotes | np.logical_xor.accumulate(quotes))]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    return np.cumsum(np.where(opens, np.int8(1), np.int8(-1)), dtype=np.int32)[opens]
