"""What each model adds to the main page."""

from importlib import import_module

from dashboard.views.panels.base import Panel


def panel_for(model: str) -> Panel:
    return import_module(f"dashboard.views.panels.{model}").PANEL
