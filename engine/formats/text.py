"""From bytes to text, and from text to JSON. Every reader decodes here."""

import codecs
import json
import re
from typing import Any, NamedTuple

import numpy as np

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
_JSON_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"')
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
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", content)
    return Text(
        content,
        f"{file.name} is not UTF-8 and was read as {used}, which gives “{example[0] if example else ''}”. "
        "If that looks wrong, name the encoding or save the file as UTF-8.",
    )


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
        text = data.decode("utf-8", errors="replace")
        broken = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) < 3 * broken:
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


def parse_json(file: File) -> Any:
    content, note = decode(file)
    if note:
        raise InputError(f"{file.name} is not UTF-8, as JSON must be. Save it again as UTF-8.")
    limits.require_at_most(limits.NESTING, _nesting(content), "levels of brackets", file.name)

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


def _nesting(content: str) -> int:
    brackets = _JSON_STRING.sub("", content).encode().translate(None, bytes(set(range(256)) - set(b"[]{}")))
    opens = np.isin(np.frombuffer(brackets, dtype=np.uint8), list(b"[{"))
    return int(np.cumsum(np.where(opens, np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0))
