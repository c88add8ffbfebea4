"""The Explore page: compare results, and run studies."""

from dashboard.session import workspace
from dashboard.views import widgets
from dashboard.views.explore import compare, race, robustness, sweep

PARTS = {"Compare": compare.show, "Race the methods": race.show, "Sweep": sweep.show, "Robustness": robustness.show}


def show() -> None:
    PARTS[widgets.parts("explore.part", list(PARTS))](workspace())
