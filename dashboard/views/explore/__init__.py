"""The Explore page: compare results, and run studies."""

from dashboard.views.explore import compare, race, robustness, stress, sweep
from dashboard.views.kit import widgets
from dashboard.views.kit.session import workspace

PARTS = {
    "Compare": compare.show,
    "Stress test": stress.show,
    "Race the methods": race.show,
    "Sweep": sweep.show,
    "Robustness": robustness.show,
}


def show() -> None:
    PARTS[widgets.parts("explore.part", list(PARTS))](workspace())
