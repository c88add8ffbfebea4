"""Arguments that several commands share: the scenario file, a plan, and NAME=VALUE pairs."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from engine import catalog
from engine.errors import InputError, some_of, validated
from engine.formats.document import Document, parse_document
from engine.formats.files import read_file
from engine.formats.text import parse_json
from engine.result import Plan
from engine.scenario import Scenario
from engine.settings import SETTINGS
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


def pairs(words: Iterable[str], flag: str) -> dict[str, str]:
    found = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals or not name.strip():
            raise InputError(f"{flag} takes NAME=VALUE, not “{word}”.")
        found[name.strip()] = value.strip()
    return found


def typed(value: str) -> Any:
    """A number, list or null where the text is one; otherwise the text."""
    try:
        return None if value.lower() in ("", "none") else json.loads(value)
    except (ValueError, RecursionError):
        return value


def assignments(words: Iterable[str]) -> dict[str, Any]:
    return {name: typed(value) for name, value in pairs(words, "--set").items()}


def configure(
    scenario: Scenario, model: str, method: str, values: Mapping[str, Any]
) -> tuple[Scenario, dict[str, Any]]:
    """Share values out between the model's settings and the method's options."""
    options = catalog.model(model).method(method).options.model_fields
    settings = SETTINGS[model].model_fields
    if unknown := [name for name in values if name not in settings and name not in options]:
        raise InputError(
            f"{model} with {method} has no setting {some_of(unknown)}. It has {', '.join([*settings, *options])}."
        )
    scenario = scenario.with_settings(model, {name: values[name] for name in values if name in settings})
    return scenario, {name: values[name] for name in values if name not in settings}
