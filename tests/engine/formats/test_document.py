import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import catalog
from engine.formats.document import Answer, Document, Pin, dump_document, parse_document
from engine.formats.files import File, read_file, write_file
from sample_data import samples
from tests.markets import game, leader_at, scenario

FROZEN = Path(__file__).parents[2] / "frozen"

names = st.text(min_size=1, max_size=8)
amounts = st.floats(0, 1e15)
place = {"id": names, "x": st.floats(-180, 180), "y": st.floats(-90, 90)}
extra = {"extra": st.dictionaries(names, st.text(max_size=5), max_size=2)}


def layer(**optional):
    return st.lists(
        st.fixed_dictionaries(place, optional=extra | optional), max_size=4, unique_by=lambda row: row["id"]
    )


@st.composite
def scenarios(draw):
    clients = draw(layer(weight=amounts, budget=amounts, zone=names))
    sites = draw(layer(fixed_cost=amounts, status=st.sampled_from(["required", "forbidden"])))
    matrix = [[draw(amounts) for _ in clients] for _ in sites] if sites and draw(st.booleans()) else None
    return scenario(
        name=draw(st.text()),
        coordinates=draw(st.sampled_from(["plane", "lonlat"])),
        clients=clients,
        sites=sites,
        rivals=draw(layer(attractiveness=amounts, price=amounts)),
        distances=matrix,
        models=draw(st.sampled_from([{}, {"pricing": {}}, {"design": {"p": None, "budget": 0.1}}])),
    )


@given(scenarios())
def test_saving_and_opening_changes_nothing(market):
    assert parse_document(File("saved.json", dump_document(Document(market)))).scenario == market


def test_answers_and_pins_keep_the_scenario_they_were_found_for():
    before = game([(0, 0), (1, 0), (5, 5)])
    answer = Answer(before, engine.evaluate(before, leader_at([(0, 0)])))
    document = Document(before.replace(clients=before.clients[:2]), (answer,), (Pin("Before", answer),))
    assert parse_document(File("saved.json", dump_document(document))) == document


@pytest.mark.parametrize("path", [*samples().values(), *FROZEN.glob("*.json")], ids=lambda path: path.stem)
def test_stored_answers_fit_and_score_the_same(path):
    document = parse_document(read_file(path))
    assert document.answers
    for market, result in [*document.answers, *(pin.answer for pin in document.pins)]:
        assert catalog.fits(market, result)
        again = engine.evaluate(market, result)
        assert again.objective == pytest.approx(result.objective)
        # The best single price once passed over the vans' capacity.
        corrected = ("one_price", "gain_over_one_price") if result.settings.get("vehicle_capacity") else ()
        stored = {name: value for name, value in result.figures.items() if name not in corrected}
        assert {name: again.figures[name] for name in stored} == pytest.approx(stored)


@pytest.mark.parametrize("name", samples())
def test_samples_say_where_their_data_come_from(name):
    description = engine.load(samples()[name]).description
    assert "Invented" in description or "CC BY 4.0" in description


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b'{"format": 1,\n "clients": [', "not valid JSON at line 2"),
        (b"[]", "not a scenario"),
        (b'{"format": 3, "anything": 0}', "newer Rivalmap"),
        (b'{"format": 1, "format": 1}', "twice"),
        (b'{"format": 1, "clients": [], "name": "\\ud800"}', "half a character"),
        (b'{"model": "centroid", "facilities": []}', "not a scenario"),
        (b"[" * 100_000, "levels of brackets"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not .*text"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_broken_files_are_refused(content, message):
    with pytest.raises(engine.InputError, match=f"broken.json.*{message}"):
        parse_document(File("broken.json", content))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_json_as_windows_saves_it(encoding):
    text = json.dumps({"format": 1, "name": "Genève", "clients": []}, ensure_ascii=False)
    assert parse_document(File("a.json", text.encode(encoding))).scenario.name == "Genève"


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "a.json", b"old")
    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(engine.InputError, match="No space left"):
        write_file(tmp_path / "a.json", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
