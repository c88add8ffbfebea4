"""Group nearby points: for coarse copies of a market, starting plans and zones."""

import numpy as np

from engine.basics.arrays import Floats, Ints


def spread_sample(points: Floats, weight: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Rows of `count` heavy points that lie apart (k-means++). Rows repeat only if they must."""
    rows = np.empty(count, dtype=np.int64)
    odds, gap = weight, np.full(len(points), np.inf)
    for slot in range(count):
        if not odds.any():
            odds = np.where(gap > 0, 1.0, 0.0) if gap.any() else np.ones(len(points))
        rows[slot] = rng.choice(len(points), p=odds / odds.sum())
        gap = np.minimum(gap, ((points - points[rows[slot]]) ** 2).sum(axis=1))
        odds = weight * gap
    return rows


def k_means(points: Floats, weight: Floats, centres: Floats, rounds: int) -> tuple[Floats, Ints]:
    """Lloyd's rounds from the given centres: the new centres, and each point's group."""
    from scipy.spatial import KDTree

    centres = centres.copy()
    for _ in range(rounds):
        group = KDTree(centres).query(points)[1]
        mass = np.bincount(group, weight, len(centres))
        for axis in range(2):
            moment = np.bincount(group, weight * points[:, axis], len(centres))
            np.divide(moment, mass, out=centres[:, axis], where=mass > 0)
    return centres, group


def coarsen(points: Floats, weight: Floats, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """At most `count` weighted points that stand in for all of them. Weights must be positive."""
    if len(points) <= count:
        return points, weight
    seeds = rng.choice(len(points), count, replace=False, p=weight / weight.sum())
    centres, group = k_means(points, weight, points[seeds], rounds=3)
    mass = np.bincount(group, weight, count).astype(float)
    return centres[mass > 0], mass[mass > 0]
