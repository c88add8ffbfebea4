"""A cache that lasts as long as the object that it is about."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def per_object(function: Function) -> Function:
    """Remember the value for the last argument, which is immutable and settles it. The value must not hold it."""
    values: dict[int, Any] = {}

    @wraps(function)
    def remembered(*arguments: Any) -> Any:
        key = id(arguments[-1])
        if key not in values:
            values[key] = function(*arguments)
            weakref.finalize(arguments[-1], values.pop, key, None)
        return values[key]

    return cast(Function, remembered)
