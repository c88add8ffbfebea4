import pytest

from engine.market.terms import Terms
from tests.markets import game


@pytest.mark.parametrize(
    ("unit", "value", "text"),
    [("", 1200, "1,200"), ("CHF", 1200, "1,200 CHF"), ("$", 15.5, "$15.50"), ("€", -3, "-€3")],
)
def test_money(unit, value, text):
    assert Terms(game([(0, 0)], units={"money": unit})).money(value) == text


def test_controls_carry_the_players_names():
    terms = Terms(game([(0, 0)], names={"us": "Follower & Co", "rival": r"\1"}))
    assert terms.control("centroid", "p") == "“Follower & Co opens” (p)"
    assert terms.control("centroid", "r") == r"“\1 opens” (r)"


def test_the_globe_is_measured_in_kilometres_whatever_the_label_says():
    market = game([(0, 0)], sites=[(1, 1)], coordinates="lonlat", units={"distance": "min"})
    assert Terms(market).distance(2) == "2 km"
    assert Terms(market.replace(distances=[[5]])).distance(2) == "2 min"
