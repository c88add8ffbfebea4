"""How kernels are compiled and cached, and the few that every model uses.

Kernels are serial and release the GIL; `engine.search` runs them on threads of its own. Numba's
parallel mode is avoided because two sessions inside it abort the process on the workqueue layer.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache, UserProvidedCacheLocator
from numba.extending import intrinsic, register_jitable

from engine.basics.arrays import Floats, Ints
from engine.search.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba compiles a kernel a second time for an argument that starts as a literal. Wrapping the literal avoids that.
runtime_int = cast(Callable[[Any], int], np.int64)

_SORTED_RUN = 24


class _Locator(UserProvidedCacheLocator):
    """Numba's own locators take the folder from a global, which two threads' imports would swap under each other."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        super().__init__(function, source)
        self._cache_path = str(cache_folder(Path(source).parent))

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_Locator":
        return cls(function, source)


class _Storage(CompileResultCacheImpl):
    _locator_classes = [_Locator]


class _Cache(FunctionCache):
    _impl_class = _Storage


def _compile(function: Function, **flags: Any) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **flags)(function)
    compiled._cache = _Cache(function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile with strict floating point, because ties decide who wins a client."""
    return _compile(function, _nrt=True)


def kernel_leaf(function: Function) -> Function:
    """Compile a kernel that makes and returns no arrays, without the reference counting that slows short calls."""
    return _compile(function, _nrt=False)


def kernel_sum(function: Function) -> Function:
    """Compile a leaf whose additions may be reordered, which lets it use vector instructions."""
    return _compile(function, _nrt=False, fastmath={"reassoc", "nsz"})


def kernel_glue(function: Function) -> Function:
    """For a kernel with no loop. Python runs it uncompiled, and so waits only for the kernels that it reaches."""
    return cast(Function, register_jitable(error_model="numpy", no_cfunc_wrapper=True, _nrt=True)(function))


def _atomic_read(_context: Any, flag: Any) -> tuple[Any, Callable[..., Any]]:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        return builder.load_atomic(data, "monotonic", 8)

    return numba.int64(flag), generate


_read = intrinsic(_atomic_read)


@kernel_leaf
def halted(halt: Ints) -> bool:
    """Whether another thread has raised the flag. A plain read would be hoisted out of a loop."""
    return _read(halt) != 0


def never() -> Ints:
    """A halt flag that nobody raises."""
    return np.zeros(1, dtype=np.int64)


@kernel
def seed_thread(seed: int) -> None:
    """Seed the random numbers of kernels on this thread; numba keeps a generator for each."""
    np.random.seed(seed)


@kernel
def pick(count: int) -> int:
    """A random index below `count`."""
    return int(np.random.random() * count)


@kernel_leaf
def copy_into(target: Any, source: Any, count: int) -> None:
    """`target[:count] = source[:count]`, which numba takes seconds longer to compile."""
    for at in range(count):
        target[at] = source[at]


@kernel_leaf
def sort_by_key(keys: Floats, items: Ints, count: int) -> None:
    """Stably sort the first `count` keys, and their items with them. Both need room for twice that."""
    for first in range(0, count, _SORTED_RUN):
        for at in range(first + 1, min(first + _SORTED_RUN, count)):
            key, item, to = keys[at], items[at], at
            while to > first and keys[to - 1] > key:
                keys[to], items[to] = keys[to - 1], items[to - 1]
                to -= 1
            keys[to], items[to] = key, item
    source, run = 0, _SORTED_RUN
    while run < count:
        target = count - source
        for first in range(0, count, 2 * run):
            left, middle = source + first, source + min(first + run, count)
            right, end = middle, source + min(first + 2 * run, count)
            for to in range(target + first, target + end - source):
                from_left = right >= end or (left < middle and keys[left] <= keys[right])
                at = left if from_left else right
                keys[to], items[to] = keys[at], items[at]
                left += from_left
                right += not from_left
        source, run = target, 2 * run
    if source:
        for at in range(count):
            keys[at], items[at] = keys[count + at], items[count + at]
