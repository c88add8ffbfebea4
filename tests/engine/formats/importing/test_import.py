import io
import json
import random
import zipfile

import pytest
from openpyxl import Workbook

import engine
from engine.formats.document import Document, dump_document, parse_document
from engine.formats.files import File
from engine.formats.importing.importer import Request, import_tables, read_tables
from engine.formats.importing.sources import read_table
from engine.formats.importing.templates import TEMPLATES

CLEAN = "id,lon,lat,weight,note\n007,6.14,46.2,1200.5,a b\nNA,7.45,46.95,30,\nGenève,8.54,47.37,4,=1+1\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
SITES = "name,lon,lat\nA,7,46.5\nB,8,47\n"


def tables(**contents):
    encoded = {kind: own.encode() if isinstance(own, str) else own for kind, own in contents.items()}
    return {kind: read_table(File(f"{kind}.csv", data), kind) for kind, data in encoded.items()}


def imported(clients, sites=None, rivals=None, distances=None, drop=False, **said):
    given = {"clients": clients, "sites": sites, "rivals": rivals, "distances": distances}
    return import_tables(
        Request(tables(**{kind: own for kind, own in given.items() if own}), **said), drop_faulty=drop
    )[0]


def with_header(header):
    return header + CLEAN[CLEAN.index("\n") :]


def workbook(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"]:
            cell.number_format = "000"
        for row in sheet.iter_rows():
            for cell in row:
                cell.data_type = "s" if cell.data_type == "f" else cell.data_type
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


ROWS = [
    ["id", "lon", "lat", "weight", "note"],
    [7, 6.14, 46.2, 1200.5, "a b"],
    ["NA", 7.45, "46.95", 30],
    ["Genève", 8.54, 47.37, 4, "=1+1"],
]


def geojson(*features, **members):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": properties} for geometry, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": features} | members)


FORMS = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "decomposed accents": CLEAN.replace("è", "e\u0300"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "semicolons": SEMICOLONS,
    "thousands with points": SEMICOLONS.replace("1200", "1.200"),
    "thousands with spaces": SEMICOLONS.replace("1200", "1\u202f200"),
    "thousands with commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "sep line": "sep=;\n" + SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "title": "Clients, as of May\n\n" + CLEAN,
    "padded title": "Clients,,,,\n,,,,\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "index column": "".join(f"{row or ''},{line}\n" for row, line in enumerate(CLEAN.splitlines())),
    "spaces": CLEAN.replace(",", " , "),
    "case": with_header(" ID ,Longitude,LATITUDE, Weight (t),note"),
    **{name: with_header(f"id,{name},lat,weight,note") for name in ("lng", "long", "@lon")},
    **{name: with_header(f"id,lon,lat,{name},note") for name in ("population", "Demand")},
    "latitude first": "".join(
        ",".join(line.split(",")[at] for at in (2, 1, 0, 3, 4)) + "\n" for line in CLEAN.splitlines()
    ),
    "xlsx": workbook(Towns=[["Our towns"], [], *ROWS]),
    "xlsx, by the sheet's name": workbook(Notes=[["x"]], Clients=ROWS),
    "geojson": geojson(
        *(
            (
                {"type": "Point", "coordinates": [float(x), float(y), 400]},
                {"id": name, "weight": float(weight), "note": note},
            )
            for name, x, y, weight, note in (line.split(",") for line in CLEAN.splitlines()[1:])
        )
    ),
}


def test_a_clean_file():
    market = imported(CLEAN)
    assert [client.id for client in market.clients] == ["007", "NA", "Genève"]
    assert dict(market.clients[0]) == {
        "id": "007",
        "x": 6.14,
        "y": 46.2,
        "weight": 1200.5,
        "extra": {"note": "a b"},
        "budget": None,
        "zone": None,
    }
    assert market.coordinates == "lonlat"


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_same_scenario(form):
    assert imported(FORMS[form]) == imported(CLEAN)


def test_a_legacy_code_page_is_detected_and_announced():
    table = tables(clients="id,x,y\nМосква,1,2\nНовосибирск,3,4\nЕкатеринбург,5,6\n".encode("cp1251"))["clients"]  # noqa: RUF001
    assert table.column("id")[0] == "Москва"
    assert "cp1251" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id;x;y;weight\na;1;2;1.234\n", r"row 2, column weight: “1.234” could be 1.234 or 1234"),
        ('id,x,y,weight\na,1,2,"1,234"\n', "could be 1234 or 1.234"),
        ("x,y,population,demand\n1,2,3,4\n", "more than one column that could be the weight: population, demand"),
        ("id,east,up\na,1,2\n", "no column that is clearly x or y.*It has id, east, up"),
        ('id,x,y\n"a,1,2\nb,3,4\n', "row 2: a quotation mark is never closed"),
        ("id,x,y\n", "no rows"),
        ("id,x,y\nGenève,1,2\nZürich,3,4\n".encode() + b"B\xe2le,5,6\n", "stray byte in line 4"),
        (workbook(One=ROWS, Two=ROWS), "2 sheets with data. Choose one of: One, Two"),
        (b"PK\x03\x04 broken", "not an Excel workbook"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
    ],
    ids=lambda value: "" if len(value) > 60 else None,
)
def test_what_is_ambiguous_or_broken_is_named(content, message):
    with pytest.raises(engine.InputError, match=message):
        imported(content)


def test_the_user_settles_what_is_ambiguous():
    assert imported("id;x;y;weight\na;1;2;1.234\n", decimal=",").clients[0].weight == 1234
    assert (
        imported("x,y,population,demand\n1,2,3,4\n", columns={"clients": {"weight": "DEMAND"}}).clients[0].weight == 4
    )


def test_all_faults_are_listed_at_once_and_may_be_dropped():
    faulty = "Title\nid,x,y,weight\na,,2,1\nb,NaN,2,1\n\nc,1,2,-3\nd,1,2,1\nd,3,4,1\ne,1,2,\nf,1,2,3,4\n"
    reading = read_tables(Request(tables(clients=faulty, sites="id,x,y,cost\ns,1,1,high\nt,1,1,\n")))
    assert {(fault.file[:-4], fault.row, fault.column) for fault in reading.faults} == {
        *(("clients", *place) for place in ((3, "x"), (4, "x"), (6, "weight"), (8, "id"), (9, "weight"), (10, ""))),
        ("sites", 2, "cost"),
    }
    with pytest.raises(engine.InputError, match=r"clients\.csv, row 6, column weight: -3 is negative"):
        imported(faulty)
    assert [client.id for client in imported(faulty, drop=True).clients] == ["d"]


@pytest.mark.parametrize(
    ("clients", "sites", "evidence"),
    [
        (CLEAN, "name,lat,lon\nA,7,46.5\nB,8,47\n", "far from the clients"),
        ("id,lon,lat\na,-122.4,37.7\n", "name,lat,lon\nA,-122.5,37.8\n", "beyond 90"),
    ],
)
def test_a_swap_is_noticed_and_offered_but_never_made_unasked(clients, sites, evidence):
    with pytest.raises(engine.InputError, match=f"sites.csv seems to have .* swapped: .*{evidence}.*--swap sites"):
        imported(clients, sites)
    market = imported(clients, sites, swap=["sites"])
    assert abs(market.sites[0].x - market.clients[0].x) < 1


def test_far_points_can_be_confirmed_and_one_swapped_row_is_a_fault():
    assert imported(CLEAN, "name,lat,lon\nA,7,46.5\n", as_placed=True).sites[0].x == 46.5
    with pytest.raises(engine.InputError, match=r"row 4, column lat: .* seem swapped in this row"):
        imported(CLEAN, SITES + "C,47,8\n")


def test_points_across_the_180th_meridian_raise_no_alarm():
    reading = read_tables(Request(tables(clients="lon,lat\n179.9,-17\n-179.8,-16.8\n", sites="lon,lat\n-179.9,-17\n")))
    assert not reading.questions
    assert not any("far" in note or "stretches" in note for note in reading.notes)


PAIRS = [("A", "007", 1), ("A", "NA", 2), ("A", "Genève", 3.5), ("B", "007", 4), ("B", "NA", 5), ("B", "Genève", 6)]
DISTANCES = {
    "rows": "from,to,distance\n" + "".join(f"{site},{client},{value}\n" for site, client, value in PAIRS[::-1]),
    "rows, clients first": "from,to,km\n" + "".join(f"{client},{site},{value}\n" for site, client, value in PAIRS),
    "rows, other headers": "distance,name,Dest,demand\n"
    + "".join(f"{value},{site},{client},9\n" for site, client, value in PAIRS),
    "matrix": ",Genève,007,NA\nB,6,4,5\nA,3.5,1,2\n",
    "matrix, turned": "client;A;B;unused\n007;1;4;0\nNA;2;5;0\nGenève;3,5;6;0\n",
}


@pytest.mark.parametrize("form", DISTANCES)
def test_distances_are_matched_by_id(form):
    assert imported(CLEAN, SITES, distances=DISTANCES[form]).distances.values.tolist() == [[1, 2, 3.5], [4, 5, 6]]


def test_the_id_column_is_the_one_that_the_distances_use():
    market = imported(CLEAN, "id,name,lon,lat\n1,A,7,46.5\n2,B,8,47\n", distances=DISTANCES["rows"])
    assert [(site.id, site.extra) for site in market.sites] == [("A", {"id": "1"}), ("B", {"id": "2"})]


def test_distances_can_stand_in_for_coordinates_and_sites():
    market = imported("id,weight\n007,1\nNA,2\nGenève,3\n", distances=DISTANCES["matrix"])
    assert ([site.id for site in market.sites], market.located) == (["B", "A"], False)


def test_a_missing_pair_is_reported_and_its_client_may_be_dropped():
    lacking = DISTANCES["rows"].replace("B,NA,5\n", "")
    with pytest.raises(engine.InputError, match=r"clients\.csv, row 3, column id: .* no distance from B to NA"):
        imported(CLEAN, SITES, distances=lacking)
    assert imported(CLEAN, SITES, distances=lacking, drop=True).distances.values.tolist() == [[1, 3.5], [4, 6]]


def test_the_templates_make_a_scenario_and_a_layer_can_be_added_to_one():
    market = imported(**TEMPLATES)
    assert market.rival_distances.values.tolist() == [[5.0, 3.4, 6.6]]
    assert engine.solve(market, "pricing", iterations=1).objective > 0
    added = import_tables(Request(tables(sites=SITES), base=imported(CLEAN)))[0]
    assert added == imported(CLEAN, SITES)


def test_a_polygon_stands_for_a_point_inside_it_and_keeps_its_outline():
    horseshoe = [[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3], [0, 0]]
    market = imported(
        geojson(({"type": "Polygon", "coordinates": [horseshoe]}, {"name": "U"}), (None, {"name": "V"})), drop=True
    )
    (client,) = market.clients
    assert client.y < 1 or not 1 < client.x < 2
    assert set(market.outlines[0]) == set(map(tuple, horseshoe))


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("FILE_BYTES", CLEAN, "bytes"),
        ("POINTS", CLEAN, "3 rows"),
        ("UNPACKED_BYTES", FORMS["xlsx"], "unpacked"),
        ("NESTING", FORMS["geojson"], "levels"),
        ("MATRIX_CELLS", CLEAN, "lines"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_limits_are_stated(monkeypatch, limit, content, message):
    monkeypatch.setattr(f"engine.basics.limits.{limit}", 2)
    with pytest.raises(engine.InputError, match=f"{message}.*the limit is 2"):
        imported(content)


SNIPPETS = [
    b"",
    b",",
    b";",
    b'"',
    b"\n",
    b"\0",
    b"\xff",
    b"-",
    b"1e999",
    b"NaN",
    b"null",
    b"[]",
    b"{}",
    b"0",
    b"9" * 400,
    b"true",
    b" ",
]


def mangled(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.8:
        stream = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as copy:
            for name in source.namelist():
                copy.writestr(name, mangled(source.read(name), rng) if "sheet2" in name else source.read(name))
        return stream.getvalue()
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        data = (
            data[:at]
            + rng.choice([*SNIPPETS, data[rng.randrange(len(data) + 1) :][:9]])
            + data[at + rng.choice([0, 1, 1, 4, 12]) :]
        )
    return data


POLYGON = geojson(({"type": "Polygon", "coordinates": [[[0, 0], [3, 0], [3, 3], [0, 0]]]}, {"id": 1}))
READERS = {
    "csv": (CLEAN.encode(), imported),
    "semicolons": (SEMICOLONS.encode("cp1252"), imported),
    "xlsx": (FORMS["xlsx"], imported),
    "geojson": (FORMS["geojson"].encode(), imported),
    "polygon": (POLYGON.encode(), imported),
    "pairs": (DISTANCES["rows"].encode(), lambda data: imported(CLEAN, SITES, distances=data, drop=True)),
    "matrix": (DISTANCES["matrix"].encode(), lambda data: imported(CLEAN, distances=data, drop=True)),
    "scenario": (dump_document(Document(imported(**TEMPLATES))), lambda data: parse_document(File("a", data))),
    "library": (b"2 3 1\n1 2 3\n4 5 6\n7 8 9\n", lambda data: parse_document(File("a", data))),
    "tsplib": (
        b"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF",
        lambda data: parse_document(File("a", data)),
    ),
}


@pytest.mark.parametrize("reader", READERS)
def test_mangled_files_are_read_or_cleanly_refused(reader):
    (data, read), rng, refused = READERS[reader], random.Random(reader), 0
    for _ in range(100 if reader == "xlsx" else 600):
        try:
            read(mangled(data, rng) or b" ")
        except engine.InputError:
            refused += 1
    assert refused > 20


def test_a_stores_values_are_read_where_stores_stand_and_a_plots_price_is_left_alone():
    stores = "name,lon,lat,status,attractiveness,price,sales\nA,7,46.5,Existing,1200,9,500\nB,8,47,,,,\n"
    old, new = imported(CLEAN, stores).sites
    assert (old.status, old.attractiveness, old.price, old.sales, new.status) == ("existing", 1200, 9, 500, "candidate")
    (plot,) = imported(CLEAN, "name,lon,lat,attractiveness,price\nA,7,46.5,high,on request\n").sites
    assert plot.extra == {"attractiveness": "high", "price": "on request"}
    assert imported(CLEAN, "name,lon,lat,attractiveness\nA,7,46.5,30\n").sites[0].attractiveness == 30


@pytest.mark.parametrize(
    "distances",
    [",007,NA,Genève\nA,1,,3\nB,4,5,6\n", "from,to,km\nA,007,1\nA,Genève,3\nB,007,4\nB,NA,5\nB,Genève,6\n"],
    ids=["blank", "left out"],
)
def test_a_missing_pair_may_be_unreachable_but_a_mistyped_one_may_not(distances):
    with pytest.raises(engine.InputError, match="--missing unreachable"):
        imported(CLEAN, SITES, distances=distances)
    assert imported(CLEAN, SITES, distances=distances, unreachable=True).distances.rows() == [[1, None, 3], [4, 5, 6]]
    with pytest.raises(engine.InputError, match="“6x”"):
        imported(CLEAN, SITES, distances=distances.replace("6", "6x"), unreachable=True)
