"""Tables in the shapes that planners have, all invented, through the command line and with the page's buttons."""

import json
import random
import shlex
from argparse import ArgumentParser
from pathlib import Path

import numpy as np
import pytest

import engine
from dashboard.cli import flags
from dashboard.cli.importing import request_from
from engine.formats.importing.angles import parse_angle, parse_pair
from engine.formats.importing.assembly import same_market, with_settings_of
from engine.formats.importing.importer import import_tables, read_tables
from engine.formats.tables.numbers import parse_amount

TOWNS = (
    "id,lon,lat,population\nAlder,10.10,50.10,1200\nBirch,10.20,50.15,800\nCedar,10.15,50.22,450\n"
    "Dunmore,10.30,50.05,2100\n"
)
PLOTS = "id,lon,lat\nNorth,10.16,50.20\nSouth,10.25,50.07\n"
MATRIX = ",Alder,Birch,Cedar,Dunmore\nNorth,14,8,3,24\nSouth,13,11,21,5\n"
ROADS = [[14, 8, 3, 24], [13, 11, 21, 5]]
NUMBERED = "id,lon,lat,population\n1,10.10,50.10,1200\n2,10.20,50.15,800\n3,10.15,50.22,450\n"
NUMBERED_SITES = "id,lon,lat\n1,10.11,50.10\n2,10.19,50.16\n3,10.40,50.30\n"
MINUTES = [[1, 10, 17], [12, 2, 9], [40, 28, 25]]


def pairs(header, line, matrix=ROADS, sites=("North", "South"), clients=("Alder", "Birch", "Cedar", "Dunmore")):
    cells = [
        {"site": site, "client": client, "value": matrix[row][column]}
        for column, client in enumerate(clients)
        for row, site in enumerate(sites)
        if matrix[row][column] is not None
    ]
    return "\n".join([header, *(line.format(row=row, **own) for row, own in enumerate(cells, start=101))])


ORIGIN_IS_CLIENT = pairs("origin,destination,minutes", "{client},{site},{value}", MINUTES, "123", "123")


class Import:
    """One call of `rivalmap import`, with its tables given as text."""

    def __init__(self, line="", **tables):
        self.line, self.tables = line, {"clients": TOWNS} | tables
        parser, words = ArgumentParser(), [*shlex.split(line), "-o", "out.json"]
        flags.of_import(parser)
        for kind, text in self.tables.items():
            if text is not None:
                Path(f"{kind}.csv").write_text(text, encoding="utf-8")
                words += [f"--{kind}", f"{kind}.csv"]
        self.request = request_from(parser.parse_args(words))

    @property
    def scenario(self):
        return import_tables(self.request)[0]

    @property
    def told(self):
        return "\n".join(import_tables(self.request)[1])

    @property
    def refusal(self):
        with pytest.raises(engine.InputError) as refused:
            import_tables(self.request)
        return str(refused.value)

    def answer(self, flag):
        """The flag is on offer, and its button does the same."""
        reading = read_tables(self.request)
        offered = {own.flag: own for it in (*reading.questions, *reading.cures, *reading.offers) for own in it.choices}
        answered = Import(f"{self.line} {flag}", **self.tables)
        if offered[flag].setting != "headerless":
            assert read_tables(self.request.answered(offered[flag])).scenario == read_tables(answered.request).scenario
        return answered


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def values(places, field="id"):
    return [getattr(place, field) for place in places]


def xy(places):
    return np.array([(place.x, place.y) for place in places])


def test_floor_area_is_the_attractiveness_and_other_numbers_are_named():
    rivals = "id,lon,lat,sales_area_m2\nAcme,10.12,50.11,1500\nBolt,10.28,50.06,2200\n"
    run = Import(sites=PLOTS, rivals=rivals)
    assert values(run.scenario.rivals, "attractiveness") == [1500, 2200]
    assert "but the sites count 1" in run.told
    other = Import(rivals=rivals.replace("sales_area_m2", "tills"))
    assert "each rival counts 1. Its unused columns of numbers are tills" in other.told
    assert other.answer("--column rivals.attractiveness=tills").scenario.rivals[0].attractiveness == 1500


def test_an_answer_that_passes_over_the_table_says_so(cli):
    engine.save(Import(sites=PLOTS, distances=MATRIX).scenario, "town.json")
    _, printed, _ = cli("solve", "town.json", "--model", "centroid", "--set", "p=1", "r=1", "--iterations", 1)
    assert "passes over the table of distances" in printed
    assert "--set space=" in printed


@pytest.mark.parametrize(
    "table",
    [
        ORIGIN_IS_CLIENT,
        pairs("origin,destination,minutes", "{site},{client},{value}", MINUTES, "123", "123"),
        ",1,2,3\n1,1,12,40\n2,10,2,28\n3,17,9,25\n",
        ",1,2,3\n1,1,10,17\n2,12,2,9\n3,40,28,25\n",
    ],
)
def test_the_map_tells_which_way_round_a_table_is(table):
    assert Import(clients=NUMBERED, sites=NUMBERED_SITES, distances=table).scenario.distances.rows() == MINUTES


def test_with_no_map_the_direction_is_asked_unless_a_header_says_it():
    unplaced = {"clients": "id,weight\n1,5\n2,5\n3,5\n", "sites": "id\n1\n2\n3\n"}
    run = Import(**unplaced, distances=ORIGIN_IS_CLIENT)
    assert "either way round" in run.refusal
    assert run.answer("--column distances.from=destination").scenario.distances.rows() == MINUTES
    matrix = Import(**unplaced, distances=",1,2,3\n1,1,12,40\n2,10,2,28\n3,17,9,25\n")
    assert matrix.answer("--down clients").scenario.distances.rows() == MINUTES
    assert (
        Import(**unplaced, distances=ORIGIN_IS_CLIENT.replace("origin", "client")).scenario.distances.rows() == MINUTES
    )


def test_the_reading_that_fills_the_matrix_wins_over_row_numbers_and_ranks():
    arcgis = (
        "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Length\n1,A - S,1,2,1,3.5\n2,A - N,1,1,2,9.1\n"
        "3,B - N,2,1,1,4.2\n4,B - S,2,2,2,8.8\n5,C - N,3,1,1,2.4\n6,C - S,3,2,2,19.0\n7,D - S,4,2,1,4.4\n"
        "8,D - N,4,1,2,21.3\n"
    )
    clients, sites = (
        (NUMBERED + "4,10.30,50.05,2100\n").replace("id", "OBJECTID"),
        "OBJECTID,lon,lat\n1,10.16,50.2\n2,10.25,50.07",
    )
    wanted = [[9.1, 4.2, 2.4, 21.3], [3.5, 8.8, 19, 4.4]]
    assert Import(clients=clients, sites=sites, distances=arcgis).scenario.distances.rows() == wanted
    assert Import(clients=clients, distances=arcgis).scenario.distances.rows() == wanted[::-1]
    for header in ("row,client_code,store_code,km", "n,a,b,km"):
        market = Import(distances=pairs(header, "{row},{client},{site},{value}")).scenario
        assert (values(market.sites), market.distances.rows()) == (["North", "South"], ROADS)


@pytest.mark.parametrize(
    "table",
    [
        pairs("from_id,to_id,travel_time_p50", "{client},{site},{value}", [[14, 8, 3, None], ROADS[1]]),
        MATRIX.replace("24", ""),
        MATRIX.replace("24", "NA"),
    ],
)
def test_the_cure_for_a_missing_pair_comes_before_dropping_which_says_what_goes(table):
    run = Import(sites=PLOTS, distances=table)
    assert run.refusal.index("--missing unreachable") < run.refusal.index("--drop-bad-rows")
    assert "loses 1 client with 2,100 of the demand of 4,550 (46%)" in run.refusal
    assert run.answer("--missing unreachable").scenario.distances.rows() == [[14, 8, 3, None], ROADS[1]]


@pytest.mark.parametrize("rows", ["1,2,9\n1,3,14\n2,1,9\n2,3,8\n3,1,14\n3,2,8", "1,2,9\n1,3,14\n2,3,8"])
def test_a_table_among_the_same_points_may_lack_its_diagonal_or_a_half(rows):
    table = f"from,to,km\n{rows}"
    for sites in (None, NUMBERED):
        market = Import(clients=NUMBERED, sites=sites, distances=table).scenario
        assert market.distances.rows() == [[0, 9, 14], [9, 0, 8], [14, 8, 0]]
    assert (
        "no distance" in Import("--column from=from", clients=NUMBERED, sites=NUMBERED_SITES, distances=table).refusal
    )


def test_ids_that_lost_their_zeros_are_matched_with_a_note():
    clients = "GEOID,lon,lat\n09001,10.10,50.10\n09003,10.20,50.15\n10001,10.15,50.22\n10003,10.30,50.05\n"
    table = pairs("site,GEOID,km", "{site},{client},{value}", clients=("9001", "9003", "10001", "10003.0"))
    run = Import(clients=clients, distances=table)
    assert (run.scenario.clients[0].id, run.scenario.distances.rows()) == ("09001", ROADS)
    assert "9001 was matched to 09001" in run.told


def test_a_zero_between_far_points_gets_a_note():
    assert (
        "0 from North to Dunmore, which are 19 km apart"
        in Import(sites=PLOTS, distances=MATRIX.replace("24", "0")).told
    )
    assert "apart" not in Import(sites=PLOTS, distances=MATRIX).told


def test_the_unit_is_asked_and_may_be_converted():
    run = Import(sites=PLOTS, distances=pairs("from,to,distance", "{site},{client},{value}000"))
    assert (run.scenario.units.distance, run.scenario.distances.rows()[0][0]) == ("", 14000)
    market = run.answer("--unit distance=m:km").scenario
    assert (market.units.distance, market.distances.rows()) == ("km", ROADS)
    seconds = Import(distances=pairs("from,to,seconds", "{site},{client},90")).answer("--unit distance=s:min")
    assert seconds.scenario.distances.rows()[0][0] == 1.5
    assert "cannot be converted" in Import("--unit m:min", distances=MATRIX).refusal


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        (
            "name,lon,lat,{}\nA,10.1034,50.1012,1.200\nB,10.2051,50.1533,800\nC,10.157,50.2218,12.450\n",
            [1200, 800, 12450],
        ),
        ("id\tx\ty\t{}\nA\t10\t20\t950\nB\t30\t25\t1.234\nC\t15\t40\t12.500\n", [950, 1234, 12500]),
    ],
)
@pytest.mark.parametrize("header", ["population", "weight"])
def test_thousands_are_asked_about_for_their_column_alone(table, weights, header):
    run = Import(clients=table.format(header))
    assert "could be" in run.refusal
    market = run.answer(f"--decimal clients.{header}=,").scenario
    assert values(market.clients, "weight") == weights
    assert market == Import("--decimal ,", clients=table.format(header)).scenario
    assert market.clients[0].x < 11


@pytest.mark.parametrize("cells", [("1.125", "2", "3.375"), ("1.500", "2.250", "4.000"), ("0.125", "800", "1.200")])
def test_ordinary_thousandths_are_not_asked_about(cells):
    table = "x,y,weight\n" + "".join(f"{at}.5,2,{cell}\n" for at, cell in enumerate(cells))
    assert values(Import(clients=table).scenario.clients, "weight") == list(map(float, cells))


def test_totals_are_no_places():
    clients = "id,population\nAlder,1200\nBirch,800\nCedar,450\nDunmore,2100\nTotal,4550\n"
    matrix = ",Alder,Birch,Cedar,Dunmore,Total\nNorth,14,8,3,24,49\nSouth,13,11,21,5,50\nTotal,27,19,24,29,99\n"
    market = Import(clients=clients, distances=matrix).scenario
    assert (values(market.clients, "weight"), market.distances.rows()) == ([1200, 800, 450, 2100], ROADS)
    unsure = Import(clients=clients.replace("4550", "4700"), distances=matrix)
    assert unsure.answer("--totals drop").scenario == market
    assert len(unsure.answer("--totals keep").scenario.clients) == 5
    for last in ("Grand Total,,,4550", "The county,,,4550", "Summe,40.75,200.52,4550"):
        assert Import(clients=TOWNS + last).scenario == Import().scenario
    assert values(Import(rivals="name,lon,lat\nShell,10.1,50.1\nTotal,10.2,50.2\n").scenario.rivals) == [
        "Shell",
        "Total",
    ]


def test_degrees_in_x_and_y_are_asked_about():
    for rows in ("10.10,60.10\n10.20,60.15\n10.15,60.22", "-122.419,37.775\n-74.006,40.713\n-87.629,41.878"):
        run = Import(clients=f"X,Y\n{rows}")
        assert "as degrees would" in run.refusal
        assert run.answer("--coordinates lonlat").scenario.coordinates == "lonlat"
        assert run.answer("--coordinates plane").scenario.coordinates == "plane"


@pytest.mark.parametrize(("low", "high"), [(0, 1), (0, 10), (0, 100), (-50, 50), (20, 80), (40, 60), (0, 5000)])
def test_ordinary_plane_data_are_asked_nothing(low, high):
    rng = np.random.default_rng(high)
    for decimals in (0, 1, 2, 3, 9):
        for count in (5, 40):
            points = rng.uniform(low, high, (count, 2)).round(decimals)
            table = "x,y\n0,0\n" + "".join(f"{x},{y}\n" for x, y in points)
            assert (xy(Import(clients=table).scenario.clients)[1:] == points).all()


def test_a_named_system_converts_the_tables_that_are_not_in_degrees():
    clients = "X,Y,NAME\n1124327,6463612,Alder\n1135459,6472294,Birch\n1129893,6484463,Cedar\n"
    assert "--crs" in Import(clients=clients).told
    assert "--crs" in Import(clients=clients, sites=PLOTS).refusal
    assert "--drop" not in Import(clients=clients.replace("X,Y", "lon,lat")).refusal
    for line in ("--crs EPSG:3857", "--crs clients=EPSG:3857"):
        market = Import(line, clients=clients, sites=PLOTS).scenario
        assert xy(market.clients) == pytest.approx(xy(Import().scenario.clients)[:3], abs=1e-4)
        assert market.sites[0].x == 10.16


def test_a_failed_geocode_is_a_bad_row():
    run = Import(clients=TOWNS + "Elmley,0,0,900\n")
    assert "row 6, column lon: 0, 0" in run.refusal
    assert len(run.answer("--as-placed").scenario.clients) == 5


def test_single_swapped_rows_can_be_swapped():
    run = Import(clients=TOWNS + "Garth,50.12,10.14,900\n")
    assert xy(run.answer("--swap rows").scenario.clients)[-1].tolist() == [10.14, 50.12]


def test_a_file_with_no_header_keeps_its_first_row():
    run = Import(clients="91001,Lake,50.10,10.10\n91003,Hill,50.15,10.20\n91005,Vale,50.22,10.15\n")
    assert "no header" in run.refusal
    run = run.answer("--no-header clients").answer("--column 'clients.x=column 4'")
    market = run.answer("--column 'clients.y=column 3'").answer("--coordinates lonlat").scenario
    assert xy(market.clients).tolist() == [[10.1, 50.1], [10.2, 50.15], [10.15, 50.22]]


def test_a_table_of_pairs_may_lack_its_header_and_a_matrix_of_numbered_points_does_not():
    run = Import(sites=PLOTS, distances=pairs("", "{site},{client},{value}"))
    assert run.answer("--no-header distances").scenario.distances.rows() == ROADS
    assert Import(clients=NUMBERED, distances="plot,1,2,3\nA,4,5,6\nB,7,8,9").scenario.distances.rows()[0] == [4, 5, 6]


def test_a_column_that_could_name_the_rows_is_offered():
    run = Import(clients=TOWNS.replace("id", "Bezirk"))
    assert run.scenario.clients[0].id == "c1"
    assert run.answer("--column clients.id=Bezirk").scenario == Import().scenario


def test_subtotals_go_and_a_name_with_total_in_it_stays():
    rows = "A,1,1,5\nTotal Wine,2,2,5\nB,3,3,7\nNorth Total,,,17\nC,4,4,2\nSouth Total,,,2\nGrand Total,,,19"
    assert values(Import(clients=f"name,x,y,weight\n{rows}").scenario.clients) == ["A", "Total Wine", "B", "C"]


def test_a_guessed_id_is_unique_and_filled():
    shops = "OBJECTID,Firm,City,Lat,Lon\n1,A,Alder,50.1,10.1\n2,B,Alder,50.11,10.12\n3,A,Birch,50.1,10.2\n"
    assert values(Import(rivals=shops).scenario.rivals) == ["1", "2", "3"]
    assert values(Import(rivals="name,lon,lat\nA,10.1,50.1\n,10.2,50.1\n").scenario.rivals) == ["r1", "r2"]
    slip = Import(clients=TOWNS + "Alder,10.11,50.11,5\n")
    assert len(slip.answer("--column clients.id=").scenario.clients) == 5


def test_two_equal_columns_are_no_question():
    point = {"type": "Point", "coordinates": [10.1, 50.1]}
    features = [{"type": "Feature", "id": own, "properties": {"@id": own}, "geometry": point} for own in ("n/1", "n/2")]
    rivals = json.dumps({"type": "FeatureCollection", "features": features})
    assert values(Import(rivals=rivals).scenario.rivals) == ["n/1", "n/2"]


POSITIONS = {
    "gazetteer": "ST\tGEOID\tNAME\tINTPTLAT\tINTPTLONG\nZA\t1\tA\t+50.100\t-010.100\nZB\t2\tA\t+50.150\t-010.200",
    "prefixed": "flat,store_lng,store_lat\n1,-10.1,50.1\n2,-10.2,50.15",
    "wkt": "geometry\nPOINT (-10.10 50.10)\npoint z(-10.20 50.15 3)",
    "ewkt": "id,the_geom\na,SRID=3857;POINT(-1124327 6463612)\nb,SRID=3857;POINT(-1135459 6472294)",
    "wkb": "geom\n0101000020E610000033333333333324C0CDCCCCCCCC0C4940\n010100000066666666666624C03333333333134940",
    "one cell": 'id,coordinates\na,"50.10, -10.10"\nb,"(50.15,-10.20)"',
    "one cell, longitude first": 'id,lnglat\na,"-10.10 50.10"\nb,"-10,20; 50,15"',
    "one cell, hemispheres": "id,where\na,50°06'N 10°06'W\nb,W 10 12 N 50 9",
    "seconds": 'latitude,longitude\n"50°06\'00""N","10°06\'00""W"\n50°09′00″N,10°12′00″W',  # noqa: RUF001
    "hemispheres, crossed": "x,y\n50.1 N,10.1 W\nN50.15,W10.2",
    "hemispheres apart": "lat,NS,lon,EW\n50.1,N,10.1,W\n50.15,N,10.2,W",
}


@pytest.mark.parametrize("form", POSITIONS)
def test_positions_as_people_write_them(form):
    market = Import(clients=POSITIONS[form]).scenario
    assert market.coordinates == "lonlat"
    assert xy(market.clients) == pytest.approx(np.array([[-10.1, 50.1], [-10.2, 50.15]]), abs=1e-5)


def test_a_polygon_as_text_gives_a_point_and_an_outline_in_any_system():
    table = 'id,WKT\na,"POLYGON ((400000 300000, 401000 300000, 401000 301000, 400000 301000, 400000 300000))"\n'
    assert xy(Import(clients=table).scenario.clients).tolist() == [[400500, 300500]]
    market = Import("--crs EPSG:27700", clients=table).scenario
    assert np.array(market.outlines[0]) - xy(market.clients) == pytest.approx(np.zeros((5, 2)), abs=0.01)
    assert (market.clients[0].y, market.clients[0].extra) == (pytest.approx(52.6, abs=0.01), {})


@pytest.mark.parametrize("text", ["50°61'N", "50.5°30'", "-50 S", "N 50 E", "50°06'00\"X", "", "1e3"])
def test_what_is_no_angle_is_not_read_as_one(text):
    assert parse_angle(text) is None


def test_a_shape_with_an_infinite_corner_is_a_bad_row():
    assert "row 3" in Import(clients="id,wkt\na,POINT (1.5 2)\nb,POINT (1e999 2)\nc,POINT (1 2)").refusal


def test_it_says_where_the_data_lie():
    run = Import(clients="lon,lat\n7.83,47.98\n7.85,48.007\n")
    assert "around Freiburg (47.99° N, 7.84° E), 3 km across" in run.told
    assert "km from" in Import("--swap clients", **run.tables).told
    assert "far from any town" in Import(clients="lon,lat\n-130,-40\n").told


def test_the_owners_words_for_status():
    sites = (
        "id,lon,lat,Status,price\nA,10.1,50.2,Existing,9\nB,10.2,50,Planned,\nC,10.3,50,Acme,7\nD,10,50,Competitor,8\n"
    )
    run = Import(sites=sites)
    assert values(run.scenario.sites, "status") == ["existing", "candidate", "candidate"]
    assert run.scenario.sites[2].extra == {"Status": "Acme"}
    market = run.answer("--status Acme=rival").scenario
    assert (values(market.sites), values(market.rivals, "price")) == (["A", "B"], [7, 8])
    brands = Import("--column status=Status --status acme=existing '*=rival'", sites=sites.replace("Existing", "Bolt"))
    assert values(brands.scenario.standing) == ["C"]
    assert values(brands.scenario.rivals) == ["A", "D"]
    assert "No site" in Import("--status Acne=rival", sites=sites).refusal


def test_any_currency():
    costs = [
        '"$120,000.00"',
        '"£95,000"',
        "80 000 €",
        "R$ 7000",
        "CHF 9000",
        "₹5000",
        " $ -   ",
        "Fr. 1'200.-",
        "30 zł",
    ]
    run = Import(sites="lon,lat,Fixed cost\n" + "".join(f"10.2,50.1,{cost}\n" for cost in costs))
    assert values(run.scenario.sites, "fixed_cost") == [120000, 95000, 80000, 7000, 9000, 5000, 0, 1200, 30]
    assert "nothing is converted" in run.told
    francs = Import(sites="lon,lat,cost\n10.2,50.1,CHF 9000\n").answer("--unit money=CHF")
    assert francs.scenario.units.money == "CHF"
    assert parse_amount("\uff11\uff12\uff10円", ".") == 120
    assert [parse_amount(text, ".") for text in ("12 MIO", "$1.2M", "5 km", "-", "$")] == [None] * 5


def test_a_blank_or_a_word_need_not_cost_the_row():
    blank = Import(clients=TOWNS.replace("450", ""))
    assert values(blank.answer("--blank clients.weight=0.0").scenario.clients, "weight") == [1200, 800, 0, 2100]
    worded = Import(sites="id,lon,lat,cost\nA,10.1,50.1,on request\n").answer("--column sites.fixed_cost=")
    assert worded.scenario.sites[0].extra == {"cost": "on request"}


TRACTS = "OBJECTID,GEOID,lon,lat\n1,09001,10.1,50.1\n2,09003,10.2,50.15\n3,10001,10.15,50.22\n"
CENSUS = "OBJECTID,tract,population\n1,10001,450\n2,9003,800\n3,9001,1200\n4,9999,7\n"


def test_a_table_with_no_positions_is_joined_to_a_layer():
    assert "--join" in Import(clients=CENSUS).refusal
    run = Import(clients=TRACTS, sites=PLOTS, join=CENSUS)
    assert values(run.scenario.clients, "weight") == [1200, 800, 450]
    assert "1 row for no client: 9999" in run.told
    assert "it is blank" in Import(clients=TRACTS, join=CENSUS.replace("9003", "9004")).refusal
    assert "again in row 6" in Import("--column join.id=tract", clients=TRACTS, join=CENSUS + "5,9003,1").refusal


def test_tables_added_later_match_by_any_kept_column_and_the_rest_stays():
    first = Import(clients=TRACTS, sites=PLOTS).scenario.with_settings("centroid", {"p": 2})
    engine.save(first.replace(names={"us": "Acme"}), "town.json")
    table = pairs("from,to,km", "{site},{client},{value}", clients="123")
    measured = Import("--into town.json --unit km", clients=None, distances=table).scenario
    assert (values(measured.clients), measured.distances.rows()) == (values(first.clients), [row[:3] for row in ROADS])
    engine.save(measured, "town.json")
    for tables in ({"clients": None, "join": CENSUS}, {"clients": CENSUS}):
        market = Import("--into town.json", **tables).scenario
        assert values(market.clients, "weight") == [1200, 800, 450]
        assert market.replace(clients=measured.clients) == measured
    assert Import("--into town.json").scenario.distances is None


def test_importing_again_keeps_the_settings_names_and_units():
    first = Import(sites=PLOTS).scenario.replace(name="Our region", names={"us": "Acme"}, units={"money": "CHF"})
    first = first.with_settings("centroid", {"p": 2})
    again = Import(clients=TOWNS.replace("800", "900"), sites=PLOTS).scenario
    assert same_market(first, again)
    assert not same_market(first, Import(clients="x,y\n1,2\n").scenario)
    assert with_settings_of(first, again) == first.replace(clients=again.clients)


def test_candidate_sites_are_offered_and_marked_as_made_up():
    assert xy(Import().answer("--candidates clients").scenario.sites)[0].tolist() == [10.3, 50.05]
    points = np.random.default_rng(1).uniform(0, 100, (300, 2)).round()
    market = Import("--candidates grid:30", clients="x,y\n" + "".join(f"{x},{y}\n" for x, y in points)).scenario
    assert 20 <= len(market.sites) <= 30
    assert np.linalg.norm(points[:, None] - xy(market.sites), axis=2).min(axis=1).max() < 15
    assert {(mark.field, len(mark.values)) for mark in market.invented} == {(own, len(market.sites)) for own in "xy"}
    assert "candidate" not in Import(sites=PLOTS).told


PIECES = [
    *"0159.,-;:/ °'\"NSEWd()$€\n\t",
    "nan",
    "1e999",
    "POINT",
    "EMPTY",
    "SRID=9;",
    "CHF",
    "Total",
    "9" * 400,
    "٣",
    "",
]


def mangled(text, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(PIECES) + text[at + rng.choice([0, 1, 1, 5]) :]
    return text


def test_mangled_cells_give_a_number_or_none():
    rng, read = random.Random(1), 0
    for _ in range(3000):
        text = mangled(rng.choice(["50°06'00\"N", "50.1 N, 10.1 E", "R$ 7.000,-", "9'000 CHF"]), rng)
        angles = filter(None, [parse_angle(text), *(parse_pair(text) or ())])
        numbers = [angle.degrees for angle in angles] + [parse_amount(text, ",") or 0]
        assert np.isfinite(numbers).all()
        read += any(numbers)
    assert 100 < read < 2900


FUZZED = [
    *({"clients": table} for table in POSITIONS.values()),
    {"clients": 'id,wkt\na,"POLYGON ((1.5 1, 3 1, 3 3, 1.5 1))"\nb,"MULTIPOINT (2 2)"'},
    {"clients": TRACTS, "join": CENSUS},
    {"clients": TOWNS + "Total,,,4550", "sites": "id,lon,lat,status,cost\nA,10,50,Open,$5\nB,10,50.1,rival,R$ 7"},
    {"clients": NUMBERED, "sites": NUMBERED_SITES, "distances": ORIGIN_IS_CLIENT},
    {"clients": NUMBERED, "rivals": PLOTS, "distances": "from,to,km\n1,2,9\n1,3,14\n2,3,8\nNorth,1,4"},
]


def test_mangled_tables_are_read_or_cleanly_refused():
    rng, rounds, refused = random.Random(1), 300, 0
    for _ in range(rounds):
        tables = dict(rng.choice(FUZZED))
        kind = rng.choice(list(tables))
        tables[kind] = mangled(tables[kind], rng)
        line = rng.choice(["", "", "--missing unreachable --swap rows", "--candidates grid:4", "--coordinates lonlat"])
        try:
            import_tables(Import(line, **tables).request, drop_faulty=True)
        except engine.InputError:
            refused += 1
    assert 0.05 < refused / rounds < 0.95
