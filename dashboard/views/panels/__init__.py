"""What each model adds to the pages. Each is imported on first use, so that the first map need not wait for all."""

from dashboard.views.panels.base import Panel


def _centroid() -> Panel:
    from dashboard.views.panels.centroid import PANEL

    return PANEL


def _pricing() -> Panel:
    from dashboard.views.panels.pricing import PANEL

    return PANEL


def _design() -> Panel:
    from dashboard.views.panels.design import PANEL

    return PANEL


def _routing() -> Panel:
    from dashboard.views.panels.routing import PANEL

    return PANEL


_LOADERS = {"centroid": _centroid, "pricing": _pricing, "design": _design, "routing": _routing}


def panel_for(model: str) -> Panel:
    return _LOADERS[model]()
