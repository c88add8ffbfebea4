"""Programs and files made with a released Rivalmap keep working. Add to these tests; never change what they expect."""

import json
import subprocess
import sys
import threading
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

import engine
from engine.formats.document import dump_document, parse_document, verified
from engine.formats.files import File, read_file

WORKED = Path(__file__).parent / "frozen" / "format-1-worked.json"
STORED = json.loads(WORKED.read_text(encoding="utf-8"))
RESULTS = {stored["result"]["model"]: stored["result"] for stored in STORED["results"]}
METHODS = {
    "centroid": "auto alternating clustering vns median",
    "pricing": "auto exact vns-vns sa-vns ls-gen ls-vnd single milp",
    "design": "auto exact sa vns greedy",
    "routing": "auto exact vns-1 vns-2 vns-3 milp-node milp-flow",
}
HOMES = {
    "engine.errors": "InputError",
    "engine.formats.document": "load save",
    "engine.result": "Plan Result",
    "engine.scenario": "Scenario",
    "engine.search": "Progress",
    "engine.solving": "evaluate solve",
}


@pytest.mark.parametrize("home", HOMES)
def test_public_names_are_still_in_their_modules(home):
    for name in HOMES[home].split():
        assert getattr(import_module(home), name) is getattr(engine, name)


@pytest.mark.parametrize("model", METHODS)
def test_a_program_of_library_calls(model, tmp_path):
    engine.save(engine.load(WORKED), tmp_path / "again.json")
    scenario, stored, seen = engine.load(tmp_path / "again.json"), RESULTS[model], []
    assert engine.evaluate(scenario, engine.Plan(**stored)).objective == pytest.approx(stored["objective"])
    for method in METHODS[model].split():
        result = engine.solve(
            scenario.replace(name="Renamed"),
            model,
            method,
            seed=2,
            time_limit=600,
            iterations=2,
            initial=stored,
            on_progress=seen.append,
            stop=threading.Event(),
            options={},
            cores=1,
            record=True,
        )
        assert (result.model, result.method, result.fingerprint) == (model, method, stored["fingerprint"])
        assert result.figures.keys() >= stored["figures"].keys()
        assert isinstance(seen[-1], engine.Progress)
        if stored.get("status") == "optimal":
            assert result.objective == pytest.approx(stored["objective"])


def test_stored_results_and_pins_open_whole_and_keep_their_proofs():
    opened = verified(parse_document(read_file(WORKED)))
    for document in (opened, verified(parse_document(File("again.json", dump_document(opened))))):
        assert [pin.label for pin in document.pins] == ["On sites", "One price", "Small vans"]
        answers = [*document.answers, *(pin.answer for pin in document.pins)]
        for (_, result), stored in zip(answers, [*STORED["results"], *STORED["pinned"]], strict=True):
            was = engine.Result(**stored["result"])
            assert result.objective == pytest.approx(was.objective)
            assert (result.method, result.status, result.bound) == (was.method, was.status, was.bound)
            assert [own.place for own in result.facilities] == [own.place for own in was.facilities]


def test_a_script_of_commands(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("market.json").write_bytes(WORKED.read_bytes())
    Path("plan.json").write_text(json.dumps(RESULTS["pricing"]))
    Path("towns.csv").write_text("town;lon;lat;people\nA;7,0;46,0;10\nB;7,1;46,2;20\n")

    def run(line):
        code, printed, told = cli(*line.split())
        assert code == 0, told
        return json.loads(printed) if "--json" in line else printed

    best = pytest.approx(RESULTS["pricing"]["objective"])
    search = "market.json --model pricing --method auto --seed 3 --time-limit 600 --iterations 4 --set p=2 --json"
    assert run(f"solve {search} --initial plan.json --cores 1")["objective"] == best
    assert run("evaluate market.json plan.json --set p=2 --json")["objective"] == best
    assert len(run(f"sweep {search} --vary transport_rate=1..2 --seeds 1")) == 2
    run("report market.json plan.json -o report.html")
    assert "Proved optimal" in Path("report.html").read_text(encoding="utf-8")
    for ending in ("xlsx", "zip", "geojson"):
        run(f"export market.json plan.json --output plan.{ending}")
    assert {"facilities.csv", "allocation.csv"} <= set(zipfile.ZipFile("plan.zip").namelist())
    run(
        "import --clients towns.csv --sites towns.csv --column weight=people --coordinates lonlat --decimal , "
        "--encoding cp1252 --as-placed --drop-bad-rows -o towns.json"
    )
    assert [client.weight for client in engine.load("towns.json").clients] == [10, 20]
    assert "middle.share" in run("lesson beach")
    assert {"five-towns", "beach", "builders", "fruit", "grocery", "swiss-towns"} <= set(run("list").split())


@pytest.mark.parametrize(
    "entry",
    [
        ("-m", "dashboard", "--help"),
        ("-m", "engine.warmup", "design"),
        ("-m", "tests.benchmarks", "--help"),
        ("-c", "from dashboard.cli import main; main(['list'])"),  # what an installed `rivalmap` script runs
    ],
    ids=" ".join,
)
def test_entries(entry):
    ran = subprocess.run([sys.executable, *entry], cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_an_ordinary_import_is_still_format_1(cli, tmp_path):
    (tmp_path / "towns.csv").write_text("id,lon,lat,weight\nA,7,46,10\nB,7.1,46.2,20\n")
    assert cli("import", "--clients", tmp_path / "towns.csv", "-o", tmp_path / "towns.json")[0] == 0
    assert engine.load(tmp_path / "towns.json").format == 1
