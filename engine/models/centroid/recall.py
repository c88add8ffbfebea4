"""Replies met earlier. Most bad moves lose to one of them, which is far quicker to check than to answer anew.

A reply is remembered as each client's distance to its nearest facility in it.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import kernel, kernel_leaf, kernel_sum


class Recall(NamedTuple):
    """A ring of replies, and how many have been put in."""

    replies: Floats
    stored: Ints


@kernel
def new_recall(room: int, clients: int) -> Recall:
    return Recall(np.empty((room, clients)), np.full(1, 0))


@kernel_sum
def weight_nearer(weight: Floats, theirs: Floats, ours: Floats) -> float:
    total = 0.0
    for client in range(len(weight)):
        total += weight[client] * (theirs[client] < ours[client])
    return total


@kernel_leaf
def refutes(recall: Recall, weight: Floats, reach: Floats, enough: float) -> bool:
    """Whether some remembered reply takes more than `enough`."""
    room, stored = len(recall.replies), recall.stored[0]
    for age in range(min(room, stored)):
        if weight_nearer(weight, recall.replies[(stored - 1 - age) % room], reach) > enough:
            return True
    return False


@kernel_leaf
def remember(recall: Recall, distance: Floats) -> None:
    row = recall.stored[0] % len(recall.replies)
    for client in range(len(distance)):
        recall.replies[row, client] = distance[client]
    recall.stored[0] += 1
