"""How each model is drawn. Each is imported on first use, so that the first map need not wait for all."""

from dashboard.figures.scene import Artist


def _centroid() -> Artist:
    from dashboard.figures.artists.centroid import ARTIST

    return ARTIST


def _pricing() -> Artist:
    from dashboard.figures.artists.pricing import ARTIST

    return ARTIST


def _design() -> Artist:
    from dashboard.figures.artists.design import ARTIST

    return ARTIST


def _routing() -> Artist:
    from dashboard.figures.artists.routing import ARTIST

    return ARTIST


_LOADERS = {"centroid": _centroid, "pricing": _pricing, "design": _design, "routing": _routing}


def artist(model: str) -> Artist:
    return _LOADERS[model]()
