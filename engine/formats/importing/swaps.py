"""Noticing latitude and longitude in each other's columns. Nothing is swapped here: that is the user's call."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.geometry.projection import EARTH_RADIUS_KM

FAR_KM = 200


class Suspects(NamedTuple):
    """By point: not on Earth as it stands; far from the rest; and either of those, but mended by a swap."""

    impossible: Bools
    far: Bools
    swapped: Bools


def suspects(points: Floats, reference: Floats) -> Suspects:
    """`reference` is where the market is believed to be, and may be the points themselves."""
    impossible, reference = ~on_earth(points), reference[on_earth(reference)]
    if not len(reference):
        return Suspects(impossible, np.zeros_like(impossible), impossible & on_earth(points[:, ::-1]))
    centre = np.median(_unit_vectors(reference), axis=0)
    centre /= np.linalg.norm(centre) or 1

    def kilometres(lonlat: Floats) -> Floats:
        return EARTH_RADIUS_KM * np.arccos((_unit_vectors(lonlat) @ centre).clip(-1, 1))

    far = kilometres(points) > FAR_KM + 5 * np.quantile(kilometres(reference), 0.7, method="lower")
    nearer = kilometres(points[:, ::-1]) < kilometres(points) / 5
    return Suspects(impossible, far, on_earth(points[:, ::-1]) & (impossible | (far & nearer)))


def on_earth(lonlat: Floats) -> Bools:
    return (np.abs(lonlat[:, 1]) <= 90) & (lonlat[:, 0] >= -180) & (lonlat[:, 0] <= 360)


def _unit_vectors(lonlat: Floats) -> Floats:
    lon, lat = np.radians(lonlat).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
