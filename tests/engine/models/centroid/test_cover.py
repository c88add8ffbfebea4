from itertools import combinations

import numpy as np
import pytest

from engine.models.centroid.cover import Cover, Effort, Sets, _branch_and_bound, best_cover, demand_of
from engine.models.centroid.diagram import cover_by_diagram
from engine.search.kernels import never


def problem(seed):
    rng = np.random.default_rng(seed)
    holds = rng.random((rng.integers(1, 15), 25)) < rng.uniform(0.1, 0.4)
    weight = [np.ones(25), rng.integers(0, 50, 25) * 3.0, rng.random(25)][seed % 3]
    sets = Sets(np.r_[0, holds.sum(axis=1).cumsum()], np.nonzero(holds)[1].astype(np.uint32))
    r = int(rng.integers(1, 6))
    best = max(weight @ holds[list(rows)].any(axis=0) for rows in combinations(range(len(holds)), min(r, len(holds))))
    return holds, sets, weight, r, best


def cover(sets, weight, r, enough=np.inf, visits=np.inf):
    return best_cover(sets, demand_of(weight), r, enough, weight / 2, Effort(float(visits), never()))


def test_the_diagram_agrees_with_brute_force():
    for seed in range(200):
        holds, sets, weight, r, best = problem(seed)
        chosen = np.full(r, -1)
        if (most := cover_by_diagram(*sets, weight, chosen)) >= 0:
            assert most == pytest.approx(best) == weight @ holds[chosen[chosen >= 0]].any(axis=0)
        else:
            assert len(holds) > 10


def test_agrees_with_brute_force():
    for seed in range(400):
        holds, sets, weight, r, best = problem(seed)
        found = cover(sets, weight, r)
        assert found.taken == found.at_most == pytest.approx(best), seed
        assert weight @ holds[found.chosen[found.chosen >= 0]].any(axis=0) == pytest.approx(best)


def test_branch_and_bound_alone_agrees_with_brute_force():
    for seed in range(400):
        _, sets, weight, r, best = problem(seed)
        nothing = Cover(np.full(r, -1), 0.0, np.inf)
        found = _branch_and_bound(sets, demand_of(weight), nothing, np.inf, weight / 2, Effort(np.inf, never()))
        assert found.taken == pytest.approx(best), seed


def test_the_bound_holds_when_effort_runs_out():
    gaps = 0
    for seed in range(200):
        _, sets, weight, r, best = problem(seed)
        found = cover(sets, weight, r, visits=1)
        assert found.taken - 1e-9 <= best <= found.at_most + 1e-9
        gaps += found.at_most > found.taken
    assert gaps > 5


def test_says_rightly_whether_a_threshold_can_be_passed():
    for seed in range(200):
        _, sets, weight, r, best = problem(seed)
        assert cover(sets, weight, r, enough=best - 1e-4).at_most == np.inf
        assert cover(sets, weight, r, enough=best + 1e-4).at_most == pytest.approx(best)
