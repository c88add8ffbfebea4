"""Invented sales and visits become the scenario's pull."""

from playwright.sync_api import expect

VISITS = "Town,Shop,Trips\nc1,Market Square,31\nc1,Westgate,4\nc1,Thrift Centre,17\n"
MORE = "c1,Thrift North,5\nc4,Market Square,14\nc4,Westgate,16\nc4,Thrift Centre,7\nc4,Thrift North,3\n"


def test_from_visits_to_settings_and_back(arrive, tmp_path):
    (tmp_path / "bad.csv").write_text(VISITS + "c1,<b>Nowhere</b>,2\n")
    (tmp_path / "visits.csv").write_text(VISITS + MORE)
    user = arrive("?sample=chain")
    user.visit("Data")
    user.press("Fit to visits or sales", "radio")
    user.sees("Fitted to the sales of 3 stores")
    assert "c1,Market Square," in user.download("Template for visits").read_text()
    user.upload("Visits", tmp_path / "bad.csv")
    user.sees("bad.csv, row 5, column Shop: there is no store “<b>Nowhere</b>”")
    user.upload("Visits", tmp_path / "visits.csv")
    user.sees("Fitted to 97 visits from 2 clients to 4 stores")
    user.sees("Observed visits")
    user.choose("Pull falls with distance", "Exponentially")
    expect(user.sentence).to_contain_text("Pull halves every")
    user.press("Use these values")
    user.sees("that rule does not use these values")
    user.press("Undo")
    expect(user.sentence).to_contain_text("Pull halves every")
    user.press("Use these values")
    user.press("Let the game's clients choose by pull")
    user.misses("that rule does not use these values")
