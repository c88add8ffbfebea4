import numpy as np

from engine.search.kernels import sort_by_key


def test_sort_by_key_is_a_stable_sort():
    rng = np.random.default_rng(0)
    for count in [*range(60), 97, 200, 1001]:
        keys = rng.integers(0, 20, 2 * count).astype(float)
        expected, items = np.argsort(keys[:count], kind="stable"), np.arange(2 * count)
        in_order = keys[expected]
        sort_by_key(keys, items, count)
        assert (items[:count] == expected).all()
        assert (keys[:count] == in_order).all()
