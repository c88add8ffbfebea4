"""Small scenarios for tests."""

import numpy as np

from engine import Scenario
from engine.errors import validated


def rows(prefix, points, **columns):
    return [
        {"id": f"{prefix}{row + 1}", "x": float(x), "y": float(y)}
        | {name: np.asarray(values).tolist()[row] for name, values in columns.items()}
        for row, (x, y) in enumerate(points)
    ]


def scenario(**fields):
    return validated(Scenario, {"format": 1} | fields, "test")


def game(points, weights=None, *, p=1, r=1, sites=None, **fields):
    weights = np.ones(len(points)) if weights is None else weights
    settings = {"p": p, "r": r, "space": "plane" if sites is None else "sites"}
    return scenario(
        clients=rows("c", points, weight=weights),
        sites=rows("s", () if sites is None else sites),
        models={"centroid": settings},
        **fields,
    )


def leader_at(points):
    return {"model": "centroid", "facilities": [{"x": float(x), "y": float(y)} for x, y in points]}


def xy(places):
    return np.array([(place.x, place.y) for place in places], dtype=float).reshape(-1, 2)


def apart(origins, destinations):
    return np.linalg.norm(np.asarray(origins)[:, None] - np.asarray(destinations)[None], axis=2)
