"""Reads a map's packed sheets as the browser does."""

import base64

import numpy as np

from dashboard.figures.ground import BREAK


def lines_of(sheet):
    points = np.frombuffer(base64.b64decode(sheet["points"]), "<u2").reshape(-1, 2)
    parts = np.split(points, np.flatnonzero(points[:, 0] == BREAK))[1:]
    return [sheet["corner"] + part[1:] * sheet["step"] for part in parts]


def fills_at(sheets, x, y):
    """The colours that cover a point, by the rule of odd and even."""

    def crossings(ring):
        edges = zip(ring, np.roll(ring, -1, axis=0), strict=True)
        return sum((a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges)

    filled = [sheet for sheet in sheets if "fillcolor" in sheet["look"]]
    return [sheet["look"]["fillcolor"] for sheet in filled if sum(map(crossings, lines_of(sheet))) % 2]
