import pytest

import engine
from engine.formats.document import parse_document
from engine.formats.files import File

TOUR = (
    "NAME : box\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3e1 40\n3 0 40\n4 30 0\nEOF\n"
)
VANS = """NAME: yard
TYPE: CVRP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
CAPACITY: 10
NODE_COORD_SECTION
1 0 30
2 0 0
3 40 30
DEMAND_SECTION
1 6
2 0
3 7
DEPOT_SECTION
2
-1
EOF
"""


def read(text):
    return parse_document(File("a.vrp", text.encode())).scenario


def test_an_unknown_line_in_a_tours_header_is_a_remark():
    assert read(f"AUTHOR: unknown\n{TOUR}") == read(TOUR)


def test_a_tour_gets_a_curve_that_is_marked_as_invented():
    result = engine.solve(read(TOUR), "routing", "exact")
    assert result.figures["driving"] == 140
    assert result.notes == ("Invented by Rivalmap: the demand curve of zone all.",)


@pytest.mark.parametrize(
    "text",
    [
        VANS,
        VANS.replace(": ", " : \t").replace(" 30", "\t30").replace("\n", "\t\r\n\t"),
        VANS.replace("TYPE: CVRP", 'COMMENT : "No of trucks: 2"\nCOMMENT: more\n# a remark').replace(
            "1 6", "1 6 # crates"
        ),
        VANS.replace("2\n-1\nEOF\n", "2").replace("2 0\n", "").replace("CAPACITY:", "DISTANCE: 0\nCAPACITY"),
        VANS.lower(),
    ],
)
def test_deliveries_have_fixed_demand_and_any_node_as_depot(text):
    case = read(text)
    assert ([(c.id, c.weight) for c in case.clients], case.sites[0].id) == ([("1", 6), ("3", 7)], "2")
    result = engine.solve(case, "routing", "exact")
    assert (case.zones[0].demand, len(result.routes), result.objective, result.notes) == ("fixed", 2, -160, ())


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (TOUR, "EUC_2D", "GEO", "is GEO"),
        (TOUR, "3 0 40", "3 0", "line 7"),
        (TOUR, ": 4", ": 5", "announces 5"),
        (TOUR, "NODE_", "FIXED_EDGES_SECTION\n1 3\n-1\nNODE_", "fixed edges"),
        (TOUR, "EOF", "FIXED_EDGES_SECTION\n1 3\n-1", "fixed edges"),
        (TOUR, "NAME", "CAPACITY: 3\nNAME", "CAPACITY is nothing that Rivalmap honours in a file of TYPE TSP"),
        (VANS, "EOF", "TIME_WINDOW_SECTION\n1 0 9", "time windows"),
        (VANS, "EOF", "EDGE_WEIGHT_SECTION\n1 2 3", "explicit matrix"),
        (VANS, "EOF", "DRAFT_LIMIT_SECTION\n1 2", "DRAFT_LIMIT_SECTION is nothing"),
        (VANS, "2\n-1", "2\n3\n-1", r"several depots \(2, 3\)"),
        (VANS, "CAPACITY", "DISTANCE: 90\nCAPACITY", "limit on each route's distance"),
        (VANS, "CAPACITY", "VEHICLES: 1\nCAPACITY", "number of vehicles"),
        (VANS, "CAPACITY: 10\n", "", "CAPACITY should be a number above 0, but is missing"),
        (VANS, "CAPACITY", "CAPACITY: 5\nCAPACITY", "a second time"),
        (VANS, "2\n-1", "-1", "names no depot"),
        (VANS, "2\n-1", "9\n-1", "node 9 is not in the NODE_COORD_SECTION"),
        (VANS, "3 7\n", "", "node 3 is not in the DEMAND_SECTION"),
        (VANS, "3 7", "1 7", "node 1 is in the DEMAND_SECTION twice"),
        (VANS, "2 0\n", "2 4\n", "the depot, node 2, has a demand of 4"),
        ("C1\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME\n0 1 1 0 0", "", "", "Solomon's format, with time windows"),
    ],
)
def test_what_is_wrong_or_not_honoured_is_refused_by_name(text, old, new, message):
    with pytest.raises(engine.InputError, match=message):
        read(text.replace(old, new))
