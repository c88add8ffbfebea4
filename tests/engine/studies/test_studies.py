import json
import subprocess
import sys
import threading

import pytest

import engine
from engine.formats.document import Answer
from engine.market.generators import generate
from engine.studies.comparison import compare
from engine.studies.findings import best_by, choices, fewest_reaching, results_of, standings
from engine.studies.running import run_study
from engine.studies.study import Run, execute, race, robustness, sweep
from engine.studies.values import values_from
from sample_data import samples
from tests.browser.driver import free_port
from tests.markets import game, leader_at

BUILDERS = engine.load(samples()["builders"])


def plans(finished):
    return [(run, result.objective, result.facilities) for run, result, _ in finished]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..4", [1, 2, 3, 4]),
        ("0.1..0.3:0.1", [0.1, 0.2, 0.3]),
        ("1, 2.5,none", [1, 2.5, None]),
        ("mill,uniform", ["mill", "uniform"]),
    ],
)
def test_values_as_people_type_them(text, values):
    assert values_from(text) == values


@pytest.mark.parametrize("text", ["", "5..1", "1..x", "1..9:0", "1..1e99", "1..inf", "[1]"])
def test_bad_values_are_refused(text):
    with pytest.raises(engine.InputError):
        values_from(text)


def test_a_sweep_of_p_never_falls(cli):
    code, printed, _ = cli("sweep", "builders", "--model", "pricing", "--vary", "p=1..4", "--iterations", 40, "--json")
    results = json.loads(printed)
    assert (code, [len(result["facilities"]) for result in results]) == (0, [1, 2, 3, 4])
    assert [result["objective"] for result in results] == sorted(result["objective"] for result in results)


def test_a_run_without_a_plan_is_named_and_the_others_are_kept(cli):
    code, printed, told = cli("sweep", "builders", "--model", "pricing", "--vary", "p=2,99", "--iterations", 2)
    assert code == 2
    assert "p=2, seed 1" in printed
    assert "p=99, seed 1: “Sites to open” (p) is 99" in told


def test_cancelling_keeps_what_finished():
    stop = threading.Event()
    runs = [Run("pricing", iterations=1), *[Run("pricing", time_limit=600)] * 5]
    finished = run_study(BUILDERS, runs, stop=stop, on_finished=lambda _: stop.set())
    assert [own.run for own in finished] == runs[:1]


def test_a_cluster_gives_the_same_results_and_losing_a_worker_loses_no_run():
    address = f"tcp://127.0.0.1:{free_port()}"
    local = ["--host", "127.0.0.1", "--no-dashboard"]
    worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0", *local]
    scheduler = ["scheduler", "--port", address.rpartition(":")[2], "--dashboard-address", "127.0.0.1:0", *local]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *words], **quiet) for words in (scheduler, worker, worker)
    ]
    try:
        from distributed import Client

        with Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        runs = sweep(Run("pricing", iterations=30), {"p": [2, 3, 4]}, seeds=4)
        on_cluster = run_study(BUILDERS, runs, scheduler=address, on_finished=lambda _: processes[1].kill())
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert plans(on_cluster) == plans(run_study(BUILDERS, runs))
    assert len(on_cluster) == 12


def test_a_missing_scheduler_is_named(monkeypatch):
    monkeypatch.setattr("engine.studies.running.CONNECT_SECONDS", 0.2)
    with pytest.raises(engine.InputError, match="No Dask scheduler answers"):
        run_study(BUILDERS, [Run("pricing")], scheduler=f"tcp://127.0.0.1:{free_port()}")


def test_a_races_standings():
    results = results_of(execute(BUILDERS, run) for run in race(Run("pricing", iterations=5), ["single", "auto"], 3))
    first, second = standings(results)
    assert (first["Method"], first["Runs"], second["Method"], second["Spread"]) == ("auto", 3, "single", 0)
    assert first["Best"] == max(result.objective for result in results) >= first["Mean"] > second["Mean"]


def test_how_few_facilities_reach_a_share():
    market = game([(0, 0), (10, 0), (5, 9)], r=3)  # the leader keeps exactly the clients that it stands on
    best = best_by((execute(market, run) for run in sweep(Run("centroid", iterations=2), {"p": [3, 2, 1]})), ["p"])
    assert len(fewest_reaching(list(best.values()), 0.6).facilities) == 2
    assert fewest_reaching([best[1,]], 0.6) is None


@pytest.mark.parametrize("sites", [None, [(0, 0), (50, 0), (99, 40)]], ids=["plane", "sites"])
def test_robustness_tells_a_sure_place_from_a_toss_up(sites):
    market = game([(0, 0), (50, 0), (99, 40)], [100, 10, 10], p=2, r=3, sites=sites)
    found = choices(
        market, results_of(execute(market, run) for run in robustness(Run("centroid", iterations=2), 0.3, 20))
    )
    assert (found[0].place.x, found[0].share) == (0, 1)
    assert found[1].share + found[2].share == 1 > found[1].share


def test_a_comparison_names_what_moved_and_who_changed_hands():
    market = game([(0, 0), (10, 0), (5, 9)], [5, 3, 1], p=2, r=2)
    before, after = (
        Answer(market, engine.evaluate(market, leader_at(at))) for at in ([(0, 0), (5, 9)], [(10, 0), (0, 0)])
    )
    gain, changes, switches = compare(before, after)
    assert (gain, [change.text for change in changes]) == (2, ["L2: moved by 10.3"])
    assert switches == [("c2", "the follower", "us"), ("c3", "us", "the follower")]
    other = generate("line", 3, 3).with_settings("centroid", {"space": "sites", "p": 3})
    assert (
        compare(before, Answer(other, engine.solve(other, "centroid", iterations=1)))
        .changes[-1]
        .text.endswith("opened")
    )
