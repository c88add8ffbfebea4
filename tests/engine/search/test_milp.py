"""HiGHS obeys the limits even where it does not listen, and leaves no process behind."""

import pickle
import subprocess
import sys
import threading

import pytest

import engine
from engine import catalog
from engine.market import edits
from engine.search import Limits, Search, highs_process
from engine.search.milp import Program
from engine.warmup import trials

# Stands in for a HiGHS that is deep in presolve: it takes a request, reports a bound, and never answers.
DEAF = """
import pickle, sys, threading
def send(*message):
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()
send("ready", None)
pickle.load(sys.stdin.buffer)
send("progress", (1e9, 7))
threading.Event().wait()
"""
PRICING = trials()["mill"][0]
TOURS = trials()["tours"][0]


@pytest.fixture
def children(monkeypatch):
    started, start = [], subprocess.Popen

    def noted(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    highs_process.end_idle()
    monkeypatch.setattr(highs_process.subprocess, "Popen", noted)
    yield started
    highs_process.end_idle()


@pytest.fixture
def deaf(children, monkeypatch):
    monkeypatch.setattr(highs_process, "COMMAND", [sys.executable, "-c", DEAF])
    return children


@pytest.mark.parametrize("how", ["stop", "ctrl-c"])
def test_a_deaf_solver_is_ended_on_request_and_its_news_is_kept(how, deaf):
    stop = threading.Event()

    def watch(progress):
        if progress.bound is not None and not stop.is_set():
            stop.set()
            if how == "ctrl-c":
                raise KeyboardInterrupt

    heard = stop if how == "stop" else None
    result = engine.solve(PRICING, "pricing", "milp", time_limit=600, stop=heard, on_progress=watch)
    assert (result.stopped, result.nodes) == ("stopped", 7)
    assert [child.poll() is not None for child in deaf] == [True]


@pytest.mark.parametrize(("market", "model", "method"), [(PRICING, "pricing", "milp"), (TOURS, "routing", "milp-flow")])
def test_a_deaf_solver_is_ended_at_the_time_limit(market, model, method, deaf):
    assert engine.solve(market, model, method, time_limit=0.3).stopped == "time limit"
    assert all(child.poll() is not None for child in deaf)


def test_a_solver_that_dies_is_reported(children, monkeypatch):
    monkeypatch.setattr(highs_process, "COMMAND", [sys.executable, "-c", "pass"])
    with pytest.raises(engine.InputError, match="HiGHS solver ended"):
        engine.solve(PRICING, "pricing", "milp")


def test_the_solver_ends_with_its_parents_pipe():
    with subprocess.Popen(highs_process.COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert pickle.load(child.stdout) == ("ready", None)
        child.stdin.close()
        assert child.wait() == 0


def test_one_process_serves_program_after_program(children):
    for most in (1, 2):
        with Program() as program:
            taken = program.variables(3, gain=[1, 2, 4], whole=True)
            program.constrain((0, taken, 1), high=most)
            assert program.solve(Search(1, Limits(None, 100, 1))).bound == pytest.approx(2 + 2 * most)
    assert len(children) == 1


def test_nodes_are_reported_beside_the_answer():
    result = engine.solve(TOURS, "routing", "milp-node")
    assert result.nodes >= 1
    assert f"{result.nodes:,} branch-and-bound node" in catalog.model("routing").provenance(result)
    assert engine.solve(TOURS, "routing", "vns-1", iterations=1).nodes is None


def in_unit(market, model, unit):
    for layer, field in (("sites", "fixed_cost"), ("clients", "budget"), ("rivals", "price")):
        values = {point.id: getattr(point, field) for point in getattr(market, layer)}
        market = edits.update(market, layer, {name: {field: unit * value} for name, value in values.items() if value})
    zones = [
        zone.model_copy(update={"slope": zone.slope / unit ** (2 if zone.demand == "quadratic" else 1)})
        for zone in market.zones
    ]
    rate = unit * market.settings(model).transport_rate
    return market.replace(zones=zones).with_settings(model, {"transport_rate": rate})


@pytest.mark.parametrize("unit", [1e-6, 1e6])
@pytest.mark.parametrize(
    ("market", "model", "method"),
    [(PRICING, "pricing", "milp"), (TOURS, "routing", "milp-node"), (TOURS, "routing", "milp-flow")],
    ids=["milp", "node", "flow"],
)
def test_the_unit_of_money_changes_nothing(market, model, method, unit):
    usual, scaled = (engine.solve(own, model, method) for own in (market, in_unit(market, model, unit)))
    assert scaled.objective / unit == pytest.approx(usual.objective)
    assert scaled.bound / unit == pytest.approx(usual.bound, rel=1e-5)
