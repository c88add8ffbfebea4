"""Names for the array types that pass between Python and the kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Hashes = NDArray[np.uint64]


def starts_of(counts: Ints) -> Ints:
    """Where each of several runs of these lengths starts in one long array, and where the last ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def members_of(starts: Ints, runs: Ints) -> tuple[Ints, Ints]:
    """For every item of the chosen `runs`: its run's place among them, and its own place in the long array."""
    counts = starts[runs + 1] - starts[runs]
    owner = np.repeat(np.arange(len(runs)), counts)
    return owner, np.arange(len(owner)) + (starts[runs] - starts_of(counts)[:-1])[owner]
