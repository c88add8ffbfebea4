import csv
import io
import json
import zipfile

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely
from openpyxl import load_workbook

import engine
from dashboard.report.downloads import DOWNLOADS
from engine.formats.document import Answer, parse_document
from engine.formats.files import read_file
from engine.market import edits
from engine.models.routing import zoning
from sample_data import samples
from tests.markets import game, rows, scenario

NAMES = ["=1+1", "<b>x</b>", "*x*", "007", "</script><script>alert(1)</script>"]


@pytest.fixture(scope="module")
def answer():
    places = [(0, 0), (1, 0), (5, 5), (6, 5), (3, 9)]
    clients = [
        row | {"id": name, "extra": {"weight": "@SUM(A1)", "=h": "-5"}}
        for row, name in zip(rows("c", places), NAMES, strict=True)
    ]
    market = scenario(name=NAMES[4], clients=clients, sites=clients, models={"centroid": {"space": "sites"}})
    return Answer(market, engine.solve(market, "centroid", iterations=2))


def test_names_stay_text_in_the_workbook(answer):
    book = load_workbook(io.BytesIO(DOWNLOADS["xlsx"].make(answer)))
    assert [cell.value for cell in book["Allocation"]["A"]][1:] == NAMES
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_names_stay_text_in_csv_and_other_columns_come_back(answer):
    text = zipfile.ZipFile(io.BytesIO(DOWNLOADS["zip"].make(answer))).read("allocation.csv").decode("utf-8-sig")
    table = list(csv.DictReader(io.StringIO(text)))
    assert [row["client"] for row in table] == ["'=1+1", *NAMES[1:]]
    assert (table[0]["weight (yours)"], table[0]["'=h"]) == ("'@SUM(A1)", "-5")
    assert sum(float(row["value_to_us"]) for row in table) == answer.result.objective


def test_names_stay_text_in_the_report(answer):
    page = DOWNLOADS["html"].make(answer).decode()
    assert "<script>alert" not in page
    assert "<b>x</b>" not in page
    assert "--seed 1 --iterations 2 --set p=2 r=2 space=sites" in page


@pytest.mark.parametrize("name", samples())
def test_every_sample_exports_in_every_format(name):
    answer = parse_document(read_file(samples()[name])).answers[0]
    files = {ending: download.make(answer) for ending, download in DOWNLOADS.items()}
    features = json.loads(files["geojson"])["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds.count("facility") == len(answer.result.facilities) + len(answer.result.follower)
    assert (kinds.count("route"), "region" in kinds) == (len(answer.result.routes), True)
    assert all(shapely.geometry.shape(feature["geometry"]).is_valid for feature in features)


def test_geojson_is_cut_at_the_180th_meridian():
    islands = [(179.5, -17), (179.9, -16.5), (-179.6, -16.9), (-179.8, -17.3)]
    market = zoning.automatic(game(islands, sites=islands[:1], coordinates="lonlat", plant={"x": 179, "y": -17}), 1)
    collection = DOWNLOADS["geojson"].make(Answer(market, engine.solve(market, "routing", iterations=1)))
    for feature in json.loads(collection)["features"]:
        for part in shapely.get_parts(shapely.geometry.shape(feature["geometry"])):
            west, _, east, _ = part.bounds
            assert -180 <= west <= east <= min(west + 2, 180)


def test_a_report_rescores_what_it_is_given(cli, tmp_path):
    result = json.loads(
        cli("solve", "builders", "--model", "pricing", "--method", "exact", "--set", "p=2", "--json")[1]
    )
    for change, claim in (
        ({}, "Proved optimal"),
        *((lie, "Scored, not searched") for lie in ({"objective": 1e9}, {"bound": None}, {"bound": -5})),
    ):
        (tmp_path / "result.json").write_text(json.dumps(result | change))
        code, _, told = cli("report", "builders", tmp_path / "result.json", "-o", tmp_path / "report.html")
        assert (code, told.splitlines()[0]) == (0, "The plan was found with p = 2, and the scenario has 4. Using 2.")
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        assert f"2 sites earn €{result['objective']:,.0f}" in page
        assert claim in page
    assert cli("export", "builders", tmp_path / "result.json", "-o", tmp_path / "a.doc")[0] == 2


def sheets(answer):
    book = load_workbook(io.BytesIO(DOWNLOADS["xlsx"].make(answer)))
    return {sheet.title: {column[0].value: column[1:] for column in sheet.iter_cols()} for sheet in book}


def test_the_workbook_has_plain_headings_and_the_users_numbers_as_numbers():
    own = {
        "staff": ("12", "7", ""),
        "rent": ("1,5", "2", "3,25"),
        "code": ("007", "8", "9"),
        "unsure": ("1.200", "3", "4"),
    }
    clients = [
        row | {"extra": {name: own[name][at] for name in own}}
        for at, row in enumerate(rows("c", np.eye(3, 2), weight=[1200.5, 3, 4]))
    ]
    market = scenario(clients=clients, units={"demand": "people"})
    allocation = sheets(Answer(market, engine.solve(market, "centroid", iterations=1)))["Allocation"]
    assert [[cell.value for cell in allocation[name]] for name in own] == [
        [12, 7, None],
        [1.5, 2, 3.25],
        *map(list, list(own.values())[2:]),
    ]
    assert (allocation["Weight (people)"][0].value, allocation["Weight (people)"][0].number_format) == (1200.5, "#,##0")
    assert "Value to us (people)" in allocation


@pytest.mark.parametrize(
    ("model", "settings", "figure"),
    [
        ("design", {"elasticity": 0.01}, "Captured (people)"),
        ("centroid", {"choice": "proportional"}, "Demand (people)"),
    ],
)
def test_under_split_choice_each_stores_shares_add_up_to_its_figure(model, settings, figure):
    market = engine.load(samples()["chain"]).with_settings(model, settings)
    book = sheets(Answer(market, engine.solve(market, model, iterations=2)))
    totals = [sum(cell.value for cell in column) for name, column in book["Shares"].items() if name.startswith("To ")]
    assert totals == pytest.approx([cell.value for cell in book["Facilities"][figure]])


def test_geojson_keeps_a_users_kind_and_does_not_pass_a_plane_off_as_degrees():
    market = game([(0, 0), (9, 9)], sites=[(0, 0), (9, 9)])
    market = edits.update(market, "sites", {site.id: {"extra": {"kind": "kiosk"}} for site in market.sites})
    collection = DOWNLOADS["geojson"].make(Answer(market, engine.solve(market, "centroid", iterations=1)))
    last = json.loads(collection)["features"][-1]["properties"]
    assert (last["kind"], last["kind (yours)"]) == ("facility", "kiosk")
    assert not pyproj.CRS(pyogrio.read_info(io.BytesIO(collection))["crs"]).is_geographic
