import math

import pytest


@pytest.fixture(autouse=True)
def _search_alone(monkeypatch):
    """These markets are so small that `auto`'s proof would hide a fault in its search. See `search/test_proving`."""
    monkeypatch.setattr("engine.search.proving.TOO_FEW_ITERATIONS", math.inf)
