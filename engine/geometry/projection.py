"""From a scenario's coordinates to the flat plane on which the models measure, and back."""

import numpy as np

from engine.basics.arrays import Floats

EARTH_RADIUS_KM = 6371.0


class Projection:
    """Plane coordinates, which are used as they stand."""

    def forward(self, points: Floats) -> Floats:
        return points.copy()

    def inverse(self, points: Floats) -> Floats:
        return points.copy()

    def resolution(self, points: Floats) -> float:
        """How far a point of the plane may shift when it is written in the scenario's coordinates."""
        return 0.75 * float(np.spacing(np.abs(points).max()))  # half a step along each axis

    def distortion(self, points: Floats) -> float:
        """The largest relative error of a distance among these points of the plane."""
        return 0.0


class Azimuthal(Projection):
    """Longitude and latitude as kilometres from the market's centre (azimuthal equidistant, WGS 84)."""

    def __init__(self, lonlat: Floats) -> None:
        from pyproj import Geod

        self.centre = spherical_centre(lonlat)
        self._earth = Geod(ellps="WGS84")

    def forward(self, points: Floats) -> Floats:
        bearing, _, metres = self._earth.inv(*self._centres(points), *points.T.tolist())
        angle, kilometres = np.radians(bearing), np.divide(metres, 1000)
        return np.column_stack([kilometres * np.sin(angle), kilometres * np.cos(angle)])

    def inverse(self, points: Floats) -> Floats:
        bearing, metres = np.degrees(np.arctan2(*points.T)), 1000 * np.hypot(*points.T)
        lon, lat, _ = self._earth.fwd(*self._centres(points), bearing.tolist(), metres.tolist())
        return np.column_stack([lon, lat])

    def _centres(self, points: Floats) -> tuple[list[float], list[float]]:
        return [self.centre[0]] * len(points), [self.centre[1]] * len(points)

    def resolution(self, points: Floats) -> float:
        return 8e-11  # geodesics are good to 15 nanometres each way

    def distortion(self, points: Floats) -> float:
        arc = np.hypot(*points.T).max(initial=0) / EARTH_RADIUS_KM
        return float(1 / np.sinc(min(arc, 3.0) / np.pi) - 1)


def spherical_centre(lonlat: Floats) -> tuple[float, float]:
    """The mean direction, which unlike the mean longitude holds across the 180th meridian."""
    lon, lat = np.radians(lonlat[~np.isnan(lonlat[:, 0])]).T
    x, y, z = (np.cos(lat) * np.cos(lon)).sum(), (np.cos(lat) * np.sin(lon)).sum(), np.sin(lat).sum()
    return float(np.degrees(np.arctan2(y, x))), float(np.degrees(np.arctan2(z, np.hypot(x, y))))


def unwrap(longitudes: Floats, centre: float) -> Floats:
    """The same longitudes, each written within 180 degrees of `centre`."""
    return longitudes - 360 * np.round((longitudes - centre) / 360)


def projection_for(coordinates: str, points: Floats) -> Projection:
    return Azimuthal(points) if coordinates == "lonlat" else Projection()
