from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.models.siting import Siting
from engine.result import Facility
from tests.markets import rows, scenario


def market(statuses, **settings):
    points = [(at, at % 3) for at in range(len(statuses))]
    return scenario(clients=rows("c", [(0, 0)]), sites=rows("s", points, status=statuses), models={"design": settings})


def feasible(statuses, p, close):
    def count(chosen, status):
        return sum(statuses[row] == status for row in chosen)

    return {
        chosen
        for size in range(1, len(statuses) + 1)
        for chosen in combinations(range(len(statuses)), size)
        if count(chosen, "existing") == statuses.count("existing") - close
        and count(chosen, "required") == statuses.count("required")
        and count(chosen, "candidate") + count(chosen, "required") == p
        and not count(chosen, "forbidden")
    }


@given(
    st.lists(
        st.sampled_from(["candidate", "candidate", "existing", "existing", "required", "forbidden"]),
        min_size=1,
        max_size=7,
    ),
    st.integers(0, 3),
    st.integers(0, 2),
)
def test_every_choice_made_is_feasible_and_a_refusal_means_that_none_is(statuses, p, close):
    allowed, own, rng = feasible(statuses, p, close), market(statuses, p=p, close=close), np.random.default_rng(0)
    if not allowed:
        with pytest.raises(InputError):
            Siting(own, "design")
        return
    siting = Siting(own, "design")
    drawn = siting.draw(rng)
    for sites in (drawn, siting.complete([]), siting.swapped(drawn, 2, rng)):
        assert tuple(sorted(sites)) in allowed
        locked, first_new, closable, free = siting.pools
        assert siting.required[sites[:locked]].all()
        assert set(sites[locked:first_new]) <= set(closable)
        assert set(sites[first_new:]) <= set(free)
    for chosen in allowed:
        assert sorted(siting.complete(chosen)) == list(siting.read([Facility(site=f"s{row + 1}") for row in chosen]))
    alike = siting.alike(np.where(rng.random((len(statuses), 4)) < 0.3, np.inf, 1.0))
    for pool in (siting.free, siting.closable):
        assert set(alike[pool].ravel()) <= set(pool)


@pytest.mark.parametrize(
    ("statuses", "settings", "message"),
    [
        (["existing"] * 2 + ["candidate"], {"p": 1, "close": 3}, r"“Stores to close” \(close\) is 3, but .* is 2"),
        (["candidate"], {"p": 0}, r"“Sites to open” \(p\) is 0, and no store of ours is standing"),
        (["existing", "candidate"], {"p": 0, "close": 1}, "shuts all 1 that stand"),
        (["existing", "candidate", "forbidden"], {"p": 2}, "is 2, .* is 1 .*1 is forbidden and 1 is standing"),
        (["required"] * 2, {"p": 1}, "2 sites are required"),
    ],
)
def test_a_refusal_names_the_control_and_its_remedy_works(statuses, settings, message):
    own = market(statuses, **settings)
    with pytest.raises(InputError, match=message) as refusal:
        Siting(own, "design")
    assert Siting(own.replace(**refusal.value.remedy.changes), "design").count
