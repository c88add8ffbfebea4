"""Positions for points of which only the distances are known (multidimensional unfolding)."""

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between

LANDMARKS = 60
MOST_ROUNDS = 400
WORK = 3e7
BEYOND_REACH = 1.2  # an unreachable pair is drawn this many times as far apart as the furthest other


def unfold(distance: Floats) -> tuple[Floats, Floats]:
    """Points for the rows and for the columns whose distances come close to the matrix."""
    reachable = np.isfinite(distance)
    distance = np.where(reachable, distance, BEYOND_REACH * distance.max(where=reachable, initial=0) or 1.0)
    landmarks = distance[:: 1 + len(distance) // LANDMARKS]
    anchors = _classical_scaling(landmarks[:, :: 1 + distance.shape[1] // 500])
    columns = _near(anchors, landmarks.T)
    rows = _near(columns, distance)
    for _ in range(min(MOST_ROUNDS, 3 + int(WORK / distance.size))):
        rows = _majorise(rows, columns, distance)
        columns = _majorise(columns, rows, distance.T)
    return rows, columns


def _classical_scaling(profiles: Floats) -> Floats:
    """Two rows are at least as far apart as their distances to any column differ."""
    squares = np.abs(profiles[:, None] - profiles).max(axis=2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = (vectors * np.sqrt(values.clip(min=0)))[:, :-3:-1]
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))


def _near(anchors: Floats, distance: Floats) -> Floats:
    """Trilateration by least squares, nudged so that no two points start on one spot."""
    centred = anchors - anchors.mean(axis=0)
    target = (centred**2).sum(axis=1) - distance**2
    points = (target - target.mean(axis=1, keepdims=True)) @ np.linalg.pinv(2 * centred, rcond=0.05).T
    return anchors.mean(axis=0) + points + np.random.default_rng(0).normal(size=points.shape) * distance.mean() / 100


def _majorise(points: Floats, others: Floats, distance: Floats) -> Floats:
    """One step of SMACOF for `points`, with the others held still."""
    ratio = distances_between(points, others)
    np.divide(distance, ratio, out=ratio, where=ratio > 0)
    return others.mean(axis=0) + (ratio.sum(axis=1)[:, None] * points - ratio @ others) / len(others)
