"""Each rule of the road, on a map small enough to check by hand. 100 m of a residential street take 14.4 s."""

import pytest

from tests.road_maps import seconds

# The short way from a to c is 200 m. The way round is 2,200 m, and 317 s by car.
BLOCK = "abc" + "/" * 10 + "d e"
SHORT, ROUND = "short", "round"


def way_taken(tags="", node="", trip="ac", travel="car"):
    drawing, ways = "w   abc   x" + "/" * 10 + "    d e", {"wa": "", "abc": tags, "cx": "", "adec": ""}
    taken = seconds(trip.translate(str.maketrans("ac", "wx")), drawing, ways, {"b": node}, travel=travel)
    return SHORT if taken < 2900 * 3.6 / {"car": 25, "bike": 15, "foot": 5}[travel] else ROUND


@pytest.mark.parametrize(
    ("travel", "tags", "speed"),
    [
        ("car", "", 25),
        ("car", "highway=primary", 65),
        ("car", "maxspeed=50", 40),
        ("car", "maxspeed=30~mph", 38.6),
        ("car", "maxspeed=DE:rural", 80),
        ("car", "maxspeed=signals", 25),
        ("car", "maxspeed=50 maxspeed:forward=30", 24),
        ("car", "maxspeed=50 maxspeed:backward=30", 40),
        ("car", "highway=primary surface=cobblestone", 30),
        ("car", "highway=track motor_vehicle=yes", 10),
        ("car", "highway= route=ferry", 5),
        ("car", "highway= route=ferry duration=0:30", 2),
        ("foot", "highway= route=ferry duration=PT6M", 10),
        ("foot", "highway=steps", 5),
        ("foot", "highway=path surface=sand", 2.5),
        ("bike", "highway=cycleway", 15),
        ("bike", "surface=gravel", 6),
        ("bike", "highway=footway", 4),
        ("bike", "oneway=-1", 4),
        ("bike", "oneway=-1 oneway:bicycle=no", 15),
    ],
)
def test_speeds(travel, tags, speed):
    assert seconds("ab", "a         b", {"ab": tags}, travel=travel) == pytest.approx(3600 / speed, rel=0.002)


@pytest.mark.parametrize(
    ("travel", "tags", "forward", "backward"),
    [
        ("car", "", SHORT, SHORT),
        ("car", "oneway=yes", SHORT, ROUND),
        ("car", "oneway=-1", ROUND, SHORT),
        ("car", "junction=roundabout", SHORT, ROUND),
        ("car", "highway=motorway", SHORT, ROUND),
        ("car", "highway=footway", ROUND, ROUND),
        ("car", "highway=construction access=yes", ROUND, ROUND),
        ("car", "access=no", ROUND, ROUND),
        ("car", "access=no motorcar=yes", SHORT, SHORT),
        ("car", "access=agricultural;forestry", ROUND, ROUND),
        ("car", "motor_vehicle:backward=no", SHORT, ROUND),
        ("car", "access=destination", ROUND, ROUND),
        ("car", "maxheight=1.8", ROUND, ROUND),
        ("foot", "oneway=yes", SHORT, SHORT),
        ("foot", "highway=motorway", ROUND, ROUND),
        ("foot", "access=private", ROUND, ROUND),
        ("foot", "access=no foot=yes", SHORT, SHORT),
        ("foot", "sidewalk=separate", ROUND, ROUND),
        ("bike", "bicycle=no", ROUND, ROUND),
        ("bike", "oneway=yes foot=no", SHORT, ROUND),
    ],
)
def test_who_may_use_a_street(travel, tags, forward, backward):
    assert [way_taken(tags, trip=trip, travel=travel) for trip in ("ac", "ca")] == [forward, backward]


@pytest.mark.parametrize(
    ("travel", "node", "taken"),
    [
        ("car", "barrier=bollard", ROUND),
        ("car", "barrier=bollard motorcar=yes", SHORT),
        ("car", "barrier=cattle_grid", SHORT),
        ("car", "barrier=gate access=no", ROUND),
        ("bike", "barrier=bollard", SHORT),
        ("foot", "barrier=bollard", SHORT),
        ("foot", "barrier=wall", ROUND),
        ("foot", "barrier=gate access=private", ROUND),
    ],
)
def test_barriers(travel, node, taken):
    assert way_taken(node=node, travel=travel) == taken


@pytest.mark.parametrize(
    ("node", "wait"), [("barrier=gate", 60), ("barrier=gate access=yes", 0), ("highway=traffic_signals", 2)]
)
def test_waits(node, wait):
    assert [seconds(trip, "abc", {"abc": ""}, {"b": node}) for trip in ("ac", "ca")] == pytest.approx(
        [28.8 + wait] * 2, abs=0.1
    )


def test_a_street_for_residents_serves_trips_that_begin_or_end_there():
    ways = {"abc": "access=destination", "adec": ""}
    assert [seconds(trip, BLOCK, ways) for trip in ("db", "bd")] == pytest.approx([158.4] * 2, abs=6)


def test_a_left_turn_costs_more_than_a_right_turn_and_walkers_pay_for_neither():
    cross, ways = " n/wxe/ s", {"wxe": "", "nxs": ""}
    assert [seconds(trip, cross, ways) - 28.8 for trip in ("we", "ws", "wn")] == pytest.approx([0, 2.1, 5.4], abs=0.1)
    assert seconds("wn", cross, ways, travel="foot") == pytest.approx(144, abs=0.1)


@pytest.mark.parametrize(
    ("members", "tags", "barred"),
    [
        ("wx x xn", "restriction=no_left_turn", "wn"),
        ("wx x xe", "restriction=only_straight_on", "wn ws"),
        ("wx x xn", "restriction:motorcar=no_left_turn", "wn"),
        ("wx x xn", "restriction:hgv=no_left_turn", ""),
        ("wx x xn", "restriction=no_left_turn except=bus;motorcar", ""),
        ("wx x gone", "restriction=only_straight_on", ""),
    ],
)
def test_turn_restrictions(members, tags, barred):
    given = " n/wxe/ s", dict.fromkeys(["wx", "xn", "xe", "xs"], ""), (), [(members, tags)]
    assert [trip for trip in ("wn", "ws", "we", "nw") if seconds(trip, *given) > 60] == barred.split()
    assert seconds("wn", *given, travel="foot") == pytest.approx(144, abs=0.1)


@pytest.mark.parametrize(("tags", "barred"), [("restriction=no_u_turn", "ae"), ("restriction=only_u_turn", "af ag")])
@pytest.mark.parametrize("via", [["bmd"], ["bm", "md"]])
def test_a_restriction_via_a_way_binds_only_those_who_come_the_whole_way(via, tags, barred):
    drawing, ways = "abc/ mg/edf", dict.fromkeys(["ab", "bc", *via, "mg", "de", "df"], "")
    given = drawing, ways, (), [(f"ab {' '.join(via)} de", tags)]
    assert [trip for trip in ("ae", "af", "ag", "ce", "ea", "ad") if seconds(trip, *given) > 80] == barred.split()


def test_a_point_on_a_junction_may_leave_by_any_of_its_streets():
    ways = {"ab": "oneway=yes", "bc": "oneway=yes", "ca": "oneway=yes", "ad": "oneway=yes", "dc": "oneway=yes"}
    assert [seconds(trip, "ab/dc", ways) for trip in ("ab", "ad", "bc", "dc")] == pytest.approx([14.4] * 4, abs=0.1)


def test_two_points_on_one_one_way_street():
    ways = {"apqb": "oneway=yes", "bcda": "oneway=yes"}
    assert [seconds(trip, "apqb/d  c", ways) for trip in ("pq", "qp", "pp")] == pytest.approx([14.4, 100.8, 0], abs=0.1)


@pytest.mark.parametrize("tags", ["highway=motorway oneway=no", "tunnel=yes"])
def test_no_trip_begins_on_a_motorway_or_in_a_tunnel(tags):
    assert seconds("pd", "a p b/d   c", {"apb": tags, "ad": "", "dc": "", "cb": ""}) == pytest.approx(28.8, abs=0.1)


def test_a_ferry_joins_an_island():
    ways = {"ab": "", "bc": "highway= route=ferry duration=20", "cd": ""}
    assert seconds("ad", "ab        cd", ways) == pytest.approx(1228.8, abs=0.1)


def test_the_speed_factor_and_the_cut_off():
    given = "ab", "a         b", {"ab": ""}
    assert [seconds(*given, speed=0.5, cutoff=most) for most in (4.8, 4.7)] == pytest.approx(
        [288, float("inf")], abs=0.1
    )
