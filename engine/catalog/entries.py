"""The shape of the catalog's rows. Code is found by name and imported on first use."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.catalog.options import NoOptions
from engine.errors import InputError
from engine.fields import Frozen
from engine.problem import Problem
from engine.result import Result
from engine.scenario import Scenario
from engine.search import Search
from engine.summary import Summary

if TYPE_CHECKING:
    from engine.geometry.regions import Region

# Fields of a scenario. A layer's name is followed by the values of its points that matter, besides id, x and y.
Reads = tuple[str, ...]

_ENDINGS = {
    "finished": "ran to its end",
    "proved": "closed the gap",
    "time limit": "reached its time limit",
    "iterations": "reached its iteration limit",
    "stopped": "was stopped",
}


@dataclass(frozen=True)
class Method:
    """`code` is "module" or "module:function" within the model's package; the function defaults to `run`."""

    name: str
    title: str
    about: str
    code: str
    paper: str = ""
    options: type[Frozen] = NoOptions
    seconds: float = 10.0
    refusal: Callable[[Scenario], str] = lambda _scenario: ""  # why it cannot solve a scenario, if so

    def suits(self, scenario: Scenario) -> bool:
        return not self.refusal(scenario)


@dataclass(frozen=True)
class Model:
    """`story` is the model in plain words, and `formulation` in LaTeX with Markdown.

    `reads` names the fields of a scenario on which the model's results depend.
    """

    name: str
    title: str
    question: str
    objective: str
    story: str
    formulation: str
    tie_rule: str
    reads: Callable[[Scenario], Reads]
    methods: tuple[Method, ...]

    def method(self, name: str) -> Method:
        for method in self.methods:
            if method.name == name:
                return method
        known = ", ".join(method.name for method in self.methods)
        raise InputError(f"The {self.name} model has no method {name}. It has {known}.")

    def fingerprint(self, scenario: Scenario) -> str:
        return scenario.fingerprint(self.name, ("coordinates", "metric", *self.reads(scenario)))

    def runner(self, method: Method) -> Callable[[Problem[Any], Search[Any], Any], None]:
        module, _, function = method.code.partition(":")
        return self._code(module, function or "run")

    def problem_type(self) -> Callable[[Scenario], Problem[Any]]:
        return self._code("problem", f"{self.name.title()}Problem")

    def summarize(self, scenario: Scenario, result: Result) -> Summary:
        return self._code("summary", "summarize")(scenario, result)

    def provenance(self, result: Result) -> str:
        """Where an answer came from."""
        if result.stopped == "evaluated":
            return "Scored as placed, with no search."
        title = next((method.title for method in self.methods if method.name == result.method), result.method)
        return f"{title}, with seed {result.seed}, {_ENDINGS[result.stopped]} after {result.seconds:.1f} s."

    def regions(self, scenario: Scenario, result: Result) -> "list[Region]":
        """The areas that go with a result. There are none where a matrix overrides the geometry."""
        return self._code("regions", "regions")(scenario, result)

    def _code(self, module: str, name: str) -> Any:
        return getattr(import_module(f"engine.{self.name}.{module}"), name)
