"""Arguments that several commands share: the scenario file, a plan, and NAME=VALUE pairs."""

from argparse import Namespace
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from dashboard.cli.output import tell
from engine import catalog
from engine.errors import InputError, validated
from engine.formats.document import Answer, Document, parse_document
from engine.formats.files import read_file
from engine.formats.text import parse_json
from engine.result import Plan, Result
from engine.scenario import Scenario
from engine.settings import SETTINGS
from engine.solving import evaluate, reappraise
from engine.studies.study import Run
from engine.studies.values import typed
from sample_data import samples


def locate(name: str) -> Path:
    if Path(name).is_file() or (Path(name).exists() and name not in samples()):
        return Path(name)
    if name not in samples():
        raise InputError(f"There is no file or sample called {name}. The samples are {', '.join(samples())}.")
    return samples()[name]


def open_document(name: str) -> Document:
    return parse_document(read_file(locate(name)))


def open_plan(path: str) -> tuple[Plan, dict[str, Any]]:
    """The plan, and the whole of the file that holds it."""
    data = parse_json(read_file(path))
    plan = validated(Plan, data, path)
    catalog.model(plan.model)
    return plan, data


def open_answer(arguments: Namespace) -> Answer:
    """The scenario and the result that the arguments name, scored afresh under the result's own settings."""
    plan, whole = open_plan(arguments.result)
    scenario = open_document(arguments.file).scenario
    scenario = with_plans_settings(scenario, plan.model, whole, assignments(arguments.set), plan_first=True)
    searched = {"method", "objective"} <= whole.keys()
    result = reappraise(scenario, validated(Result, whole, arguments.result)) if searched else evaluate(scenario, plan)
    return Answer(scenario, result)


def pairs(words: Iterable[str], flag: str) -> dict[str, str]:
    found = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals or not name.strip():
            raise InputError(f"{flag} takes NAME=VALUE, not “{word}”.")
        found[name.strip()] = value.strip()
    return found


def assignments(words: Iterable[str]) -> dict[str, Any]:
    return {name: typed(value) for name, value in pairs(words, "--set").items()}


def run_from(arguments: Namespace) -> Run:
    limits = arguments.time_limit, arguments.iterations
    return Run(arguments.model, arguments.method, arguments.seed, *limits, values=assignments(arguments.set))


def with_plans_settings(
    scenario: Scenario, model: str, plan: Mapping[str, Any], stated: Mapping[str, Any], *, plan_first: bool
) -> Scenario:
    """Settings from --set, the scenario and the plan's file. Says so wherever the last two disagree."""
    recorded = plan["settings"] if isinstance(plan.get("settings"), dict) else {}
    if "fingerprint" in plan and recorded:  # an older result lacks the newer settings, which were at their defaults
        recorded = SETTINGS[model]().in_full() | recorded
    own = getattr(scenario.models, model)
    settled = scenario.with_settings(model, {**(recorded if plan_first or own is None else {}), **stated})
    for name, value in own.in_full().items() if own else ():
        if name not in stated and recorded.get(name, value) != value:
            used = recorded[name] if plan_first else value
            tell(f"The plan was found with {name} = {recorded[name]}, and the scenario has {value}. Using {used}.")
    return settled
