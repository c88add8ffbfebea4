"""Rivalmap's own file: a scenario in JSON, with the results that were on screen and those pinned."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic import Field

from engine import catalog
from engine.basics.fields import Frozen
from engine.errors import InputError, validated
from engine.formats.benchmarks.flpr import is_library_instance, read_library_instance
from engine.formats.benchmarks.tsplib import is_tsplib, read_tsplib
from engine.formats.files import File, PathLike, read_file, write_file
from engine.formats.kinds import Kind, kind_of
from engine.formats.text import decode, parse_json
from engine.result import Result
from engine.scenario import FORMAT, Scenario
from engine.solving import reappraise

_IMPORT_IT = "A table of points is imported on the Data page, or with rivalmap import."


class Answer(NamedTuple):
    """A result, and the scenario that it was found for."""

    scenario: Scenario
    result: Result


class Pin(NamedTuple):
    label: str
    answer: Answer


class Document(NamedTuple):
    """`answers` has at most one for each model, the one on screen first."""

    scenario: Scenario
    answers: tuple[Answer, ...] = ()
    pins: tuple[Pin, ...] = ()


class _Stored(Frozen):
    label: str = ""
    result: Result
    scenario: dict[str, Any] = Field(default_factory=dict, description="Fields that differ from the file's.")


class _Extras(Frozen):
    results: tuple[_Stored, ...] = ()
    pinned: tuple[_Stored, ...] = ()


def load(path: PathLike) -> Scenario:
    """Read a scenario file."""
    return parse_document(read_file(path)).scenario


def save(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario file, replacing any old one in a single step."""
    write_file(path, dump_document(Document(scenario)))


def parse_document(file: File) -> Document:
    """Rivalmap's own format, or a benchmark library's: the content decides."""
    kind = kind_of(file)
    if kind not in (Kind.JSON, Kind.TEXT):
        raise InputError(f"{file.name} is {kind.value}, not a scenario. {_IMPORT_IT}")
    if kind is Kind.TEXT:
        content = decode(file).content
        if is_library_instance(content):
            return document_from(read_library_instance(content, file.name), file.name)
        if is_tsplib(content):
            return document_from(read_tsplib(content, file.name), file.name)
        if not content.lstrip().startswith(("{", "[")):
            raise InputError(
                f"{file.name} is in no format that Rivalmap reads as a scenario: it is not valid JSON, nor a TSPLIB, "
                f"CVRPLIB or FLPr file. {_IMPORT_IT}"
            )
    return document_from(parse_json(file), file.name)


def verified(document: Document) -> Document:
    """With each stored result scored afresh, since a file may have been edited by hand."""

    def checked(answer: Answer) -> Answer:
        try:
            return Answer(answer.scenario, reappraise(*answer))
        except InputError as error:
            raise InputError(
                f"A result stored in the file no longer fits it. {error} Remove it from the file."
            ) from None

    pins = tuple(Pin(pin.label, checked(pin.answer)) for pin in document.pins)
    return Document(document.scenario, tuple(map(checked, document.answers)), pins)


def document_from(data: Any, source: str) -> Document:
    if not isinstance(data, dict):
        raise InputError(
            f"{source} is not a scenario: it should be a JSON object with a format and clients. {_IMPORT_IT}"
        )
    if data.get("type") in ("Feature", "FeatureCollection"):
        raise InputError(f"{source} is GeoJSON, not a scenario. {_IMPORT_IT}")
    version = data.get("format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"{source} is in format {version}, from a newer Rivalmap. This one reads up to {FORMAT}: upgrade it."
        )
    if "clients" not in data and "facilities" in data:
        raise InputError(f"{source} holds a plan or a result, not a scenario.")
    extras = validated(_Extras, {name: data[name] for name in _Extras.model_fields if name in data}, source)
    scenario = validated(Scenario, {name: data[name] for name in data.keys() - _Extras.model_fields}, source)

    def answer(stored: _Stored) -> Answer:
        own = validated(Scenario, _fields(scenario) | stored.scenario, source) if stored.scenario else scenario
        catalog.model(stored.result.model)
        return Answer(own, stored.result)

    answers = tuple(answer(stored) for stored in extras.results)
    return Document(scenario, answers, tuple(Pin(stored.label, answer(stored)) for stored in extras.pinned))


def dump_document(document: Document) -> bytes:
    data = _plain(document.scenario)

    def stored(answer: Answer) -> dict[str, Any]:
        theirs = _fields(answer.scenario)
        changed = {name for name, value in _fields(document.scenario).items() if theirs[name] != value}
        differences = answer.scenario.model_dump(mode="json", include=changed) if changed else {}
        return {
            "result": answer.result.model_dump(mode="json", exclude_defaults=True),
            "scenario": differences,
        }

    if document.answers:
        data["results"] = [stored(answer) for answer in document.answers]
    if document.pins:
        data["pinned"] = [{"label": pin.label} | stored(pin.answer) for pin in document.pins]
    return _one_row_a_line(data).encode()


def _fields(scenario: Scenario) -> dict[str, Any]:
    return {name: getattr(scenario, name) for name in Scenario.model_fields}


def _plain(scenario: Scenario) -> dict[str, Any]:
    """Defaults are left out, but for the papers' settings, which other programs should not have to know."""
    data = scenario.model_dump(mode="json", exclude_defaults=True, exclude={"models"})
    models = {name: settings.model_dump(mode="json") for name, settings in scenario.models if settings}
    return data | {"models": models}


def _one_row_a_line(data: Mapping[str, Any]) -> str:
    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def field(name: str, value: Any) -> str:
        if isinstance(value, list) and value:
            return f'  "{name}": [\n    ' + ",\n    ".join(map(compact, value)) + "\n  ]"
        return f'  "{name}": {compact(value)}'

    return "{\n" + ",\n".join(field(name, value) for name, value in data.items()) + "\n}\n"
