import json

import pytest

import engine


def test_a_fit_is_printed_and_written(cli, tmp_path):
    code, printed, told = cli("fit", "chain", "--json", "-o", tmp_path / "out.json")
    found, fitted = json.loads(printed), engine.load(tmp_path / "out.json")
    assert (code, found["gamma"], found["beta"]) == (0, None, pytest.approx(2, abs=0.1))
    assert fitted.settings("design").beta == fitted.settings("centroid").beta == pytest.approx(found["beta"], rel=1e-5)
    assert found["left_out_error"] < 0.02
    assert "that rule does not use these values" in told
    assert "Pull halves every" in cli("fit", "chain", "--decay", "exponential")[1]


def test_columns_can_be_chosen_and_bad_input_exits_with_2(cli, tmp_path):
    (visits := tmp_path / "v.csv").write_text("client;store;May;June\nc1;Westgate;1.000;1\nc1;Market Square;4.000;1\n")
    reading = ("fit", "chain", "--json", "--visits", visits)
    assert json.loads(cli(*reading, "--column", "count=May", "--decimal", ",")[1])["visits"] == 5000
    for words, cause in (
        (reading, "clearly the count"),
        ((*reading, "--column", "weight=May"), "not a role"),
        (("fit", "chain", "--sheet", "May"), "--visits"),
        (("fit", "beach"), "none with sales"),
    ):
        code, _, told = cli(*words)
        assert (code, cause in told) == (2, True)
