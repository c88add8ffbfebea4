"""Values of a setting as people type them: 3, none, 1..5, 0.5..2:0.25, or a list with commas."""

import json
import math
from decimal import Decimal, InvalidOperation
from typing import Any

from engine.errors import InputError
from engine.studies.study import MOST_RUNS


def typed(text: str) -> Any:
    """A number, list or null where the text is one; otherwise the text."""
    try:
        return None if text.strip().lower() in ("", "none") else json.loads(text)
    except (ValueError, RecursionError):
        return text.strip()


def values_from(text: str) -> list[Any]:
    values = [
        value for part in text.split(",") if part.strip() for value in (_range(part) if ".." in part else [typed(part)])
    ]
    if not values or any(isinstance(value, list | dict) for value in values):
        raise InputError(f"“{text}” names no values. Write a range such as 1..5, or a list such as 1,2,4.")
    return list(dict.fromkeys(values))


def _range(text: str) -> list[Any]:
    first, _, rest = text.partition("..")
    last, _, stride = rest.partition(":")
    try:
        start, end, step = (Decimal(number) for number in (first, last, stride or "1"))
        count = math.floor((end - start) / step) + 1 if step > 0 else 0
    except (InvalidOperation, ArithmeticError, ValueError):
        count = 0
    if not 1 <= count <= MOST_RUNS:
        raise InputError(f"“{text.strip()}” is not a range of 1 to {MOST_RUNS:,} values, such as 1..5 or 0.5..2:0.25.")
    return [int(value) if value == int(value) else float(value) for value in (start + step * at for at in range(count))]
