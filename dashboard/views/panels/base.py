"""The places on the main page that a model may fill. Each is empty unless the model says otherwise."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from dashboard.canvas import Tool
from dashboard.workspace import Workspace
from engine import catalog
from engine.formats.document import Answer
from engine.result import Facility
from engine.scenario import Place
from engine.summary import Summary


class Panel:
    tools: ClassVar[Sequence[Tool]] = ()
    fields: ClassVar[Mapping[str, Sequence[str]]] = {}  # by layer, the values of a point that the model reads

    def controls(self, own: Workspace) -> None:
        """Below the model's settings."""

    def searches(self, own: Workspace) -> bool:
        """Whether the method and the Solve button apply just now."""
        return True

    def change_settings(self, own: Workspace, changes: dict[str, Any]) -> None:
        own.edit(own.scenario.with_settings(own.model, changes))

    def footnote(self, own: Workspace) -> str:
        """What to know when reading this model's answer."""
        return ""

    def summarize(self, own: Workspace, answer: Answer) -> Summary:
        return catalog.model(answer.result.model).summarize(*answer)

    def details(self, own: Workspace, answer: Answer) -> None:
        """Below the key figures, when the answer fits the scenario."""

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        """When one of the plan's facilities is selected."""

    def place(self, own: Workspace, place: Place, change: Callable[[dict[str, Any]], None]) -> None:
        """When a client, site or rival is selected, below its `fields`."""
