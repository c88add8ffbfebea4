import engine
from engine import catalog
from engine.market import edits, invented
from tests.markets import game


def with_budgets():
    market = game([(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)], sites=[(0, 0), (4, 0)])
    filled = edits.update(market, "clients", {client.id: {"budget": 9} for client in market.clients})
    return market.replace(**invented.changes(market, filled))


def said(market, model):
    return [caveat.text for caveat in catalog.model(model).caveats(market) if caveat.text.startswith("Invented")]


def test_a_mark_is_saved_and_told_to_the_models_that_read_the_value(tmp_path):
    engine.save(with_budgets(), tmp_path / "saved.json")
    market = engine.load(tmp_path / "saved.json")
    assert market.format == 2
    assert said(market, "pricing") == ["Invented by Rivalmap: the budget of 5 clients."]
    assert said(market, "centroid") == []


def test_a_mark_follows_a_renaming_and_goes_when_the_value_changes():
    market = edits.update(with_budgets(), "clients", {"c1": {"id": "Bern"}, "c2": {"budget": 10}, "c3": {"weight": 4}})
    market = edits.remove(market, "clients", {"c4"})
    assert said(market, "pricing") == ["Invented by Rivalmap: the budget of clients Bern, c3, c5."]
    assert market.replace(clients=[]).invented == ()


def test_a_new_points_typical_values_are_marked_but_not_its_place():
    market = edits.add(game([(0, 0), (1, 1)], [7, 7]), "clients", 5, 6)
    assert said(market, "centroid") == ["Invented by Rivalmap: the weight of client c3."]
