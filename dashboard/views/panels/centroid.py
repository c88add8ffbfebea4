"""The game's part of the main page."""

from dashboard import by_hand
from dashboard.canvas import Tool
from dashboard.views import widgets, words
from dashboard.views.panels.base import Panel
from dashboard.workspace import Workspace
from engine.result import Facility


class CentroidPanel(Panel):
    tools = (Tool("facilities", "+ Leader", "Click to place a leader facility yourself. The follower answers."),)
    fields = {"clients": ("weight",), "sites": ("status",)}

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        if facility.site is None:
            widgets.form(facility, ("x", "y"), "facility", lambda changes: by_hand.change(own, index, **changes))
        words.aside("Drag it on the map, and the follower answers at once.")


PANEL = CentroidPanel()
