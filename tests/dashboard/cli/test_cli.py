import json
import socket
import subprocess
import sys

import pytest

TOWNS = "name,long,lat,POP2000\nA,7.0,46.0,10\nB,7.1,46.2,20\nC,7.3,46.1,30\nD,7.2,46.0,5\n"


def test_import_solve_and_evaluate(cli, tmp_path):
    table, saved, plan = tmp_path / "towns.csv", tmp_path / "towns.json", tmp_path / "plan.json"
    table.write_text(TOWNS)
    code, _, told = cli("import", "--clients", table, "--sites", table, "--column", "weight=pop2000", "-o", saved)
    assert code == 0
    assert "weight = POP2000" in told
    _, printed, _ = cli(
        "solve", saved, "--model", "centroid", "--set", "p=1", "--set", "r=1", "--iterations", 4, "--json"
    )
    plan.write_text(printed)
    result = json.loads(printed)
    assert (result["objective"], result["facilities"][0]["x"]) == (30, 7.3)
    assert json.loads(cli("evaluate", saved, plan, "--json")[1])["objective"] == 30
    assert "The leader keeps 46% of demand against the best reply." in cli("evaluate", saved, plan)[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve nowhere.json --model centroid", "no file or sample called nowhere.json"),
        ("solve beach --model centroid --set p=0", "“Leader opens” (p) is 0, and no store of ours is standing"),
        ("solve beach --model centroid --set q=1", "no setting q"),
        ("solve beach --model centroid --set p", "NAME=VALUE"),
        ("evaluate beach missing.json", "missing.json cannot be read"),
        ("slove", "no file or sample called slove"),
    ],
)
def test_bad_input_exits_2_with_the_cause(cli, words, message):
    code, printed, told = cli(*words.split())
    assert (code, printed) == (2, "")
    assert message in told


def test_a_busy_port_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        code, _, told = cli("--port", busy.getsockname()[1])
    assert code == 2
    assert "Try another --port" in told


def test_list_names_samples_and_methods(cli):
    printed = cli("list")[1]
    assert "five-towns" in printed
    assert "p=2, r=2" in printed


def test_help_imports_nothing_heavy():
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "dashboard", "--help"], capture_output=True, text=True
    )
    assert "solve" in ran.stdout
    assert not any(library in ran.stderr for library in ("numpy", "streamlit", "pydantic"))
