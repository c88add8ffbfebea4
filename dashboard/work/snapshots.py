"""A scenario with its answers at one moment, which is what Undo brings back."""

import pickle
import secrets
import zlib
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from dashboard.figures.memo import per_object
from engine import catalog
from engine.formats.document import Answer, Document, Pin
from engine.result import Result
from engine.scenario import Scenario
from engine.solving import restated


@dataclass(frozen=True)
class Snapshot:
    """Each scenario opened gets a `view`, which names the map's zoom and tells one piece of work from the next.

    What is not `touched` has only been looked at, and can be had again from where it came.
    In a distant step of Undo, answers are `shelved`: compressed, and so rid of all that was remembered to draw them.
    """

    scenario: Scenario
    model: str
    answers: Mapping[str, Answer] = field(default_factory=dict)
    view: str = field(default_factory=lambda: secrets.token_hex(4))
    touched: bool = False
    shelved: Mapping[str, tuple[Scenario, bytes]] = field(default_factory=dict)

    @classmethod
    def of(cls, document: Document, usual_model: str) -> Self:
        answers = {answer.result.model: answer for answer in document.answers}
        stated = [name for name, settings in document.scenario.models if settings and name in catalog.MODELS]
        model = next(iter(answers or (stated if usual_model not in stated else ())), usual_model)
        return cls(document.scenario, model, answers)

    def document(self, pins: tuple[Pin, ...]) -> Document:
        answers = sorted(self.answers.values(), key=lambda answer: answer.result.model != self.model)
        return Document(self.scenario, tuple(answers), pins)

    def changed(self, **changes: Any) -> Self:
        return replace(self, touched=True, **changes)

    def with_scenario(self, scenario: Scenario) -> Self:
        answers = {model: _carried_to(answer, scenario) for model, answer in self.answers.items()}
        return self.changed(scenario=scenario, answers=answers)

    def with_answer(self, answer: Answer) -> Self:
        return self.changed(answers={**self.answers, answer.result.model: _carried_to(answer, self.scenario)})

    def shelve(self, in_use: Container[int]) -> Self:
        """`in_use` has the `id` of each result that stays in memory anyway."""
        idle = {model: own for model, own in self.answers.items() if id(own.result) not in in_use}
        if not idle:
            return self
        packed = {model: (scenario, _packed(result)) for model, (scenario, result) in idle.items()}
        answers = {model: own for model, own in self.answers.items() if model not in idle}
        return replace(self, answers=answers, shelved={**self.shelved, **packed})

    def unshelve(self) -> Self:
        answers = {model: Answer(scenario, _unpacked(data)) for model, (scenario, data) in self.shelved.items()}
        return replace(self, answers={**self.answers, **answers}, shelved={}) if answers else self

    def reached_from(self, left: Self) -> Self:
        """By Undo or Redo. Within one scenario the chosen model stays, and so do later searches that still fit."""
        if self.view != left.view:
            return self
        searched = {model: own for model, own in left.answers.items() if own.result.stopped != "evaluated"}
        answers = searched | dict(self.answers)
        if self.scenario is not left.scenario:  # otherwise the step is a change of plan, and that goes back
            answers |= {
                model: own
                for model, own in searched.items()
                if catalog.fits(self.scenario, own.result) and model != left.model
            }
        return self.changed(model=left.model, answers=answers)

    def step_from(self, before: Self) -> str:
        if before.view != self.view:
            return f"opening {self.scenario.name}"
        return f"a change to the {', '.join(differences(before.scenario, self.scenario)) or 'plan'}"


def differences(before: Scenario, after: Scenario) -> list[str]:
    """The parts that differ, in words."""
    fields = [name for name in Scenario.model_fields if getattr(before, name) != getattr(after, name)]
    plain = {"models": "settings", "description": "notes"}
    return [plain.get(name, name.replace("_", " ")) for name in fields if name not in ("format", "invented")]


def _carried_to(answer: Answer, scenario: Scenario) -> Answer:
    """An answer that still fits moves on to the changed scenario, so that its names, units and caveats are today's."""
    if answer.scenario is scenario or not catalog.fits(scenario, answer.result):
        return answer
    return Answer(scenario, restated(answer.result, answer.scenario, scenario))


@per_object
def _packed(result: Result) -> bytes:
    return zlib.compress(pickle.dumps(result), 1)  # safe, since these bytes never leave the process


def _unpacked(data: bytes) -> Result:
    result: Result = pickle.loads(zlib.decompress(data))
    return result
