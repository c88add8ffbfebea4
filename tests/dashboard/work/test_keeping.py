"""Work through its life in the store."""

import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

import engine
from dashboard.views.kit.session import sample
from dashboard.work import gestures, keeper, startup
from dashboard.work.jobs import Ending, Studying
from dashboard.work.store import works
from dashboard.work.store.database import FILE, FORMAT, Database, database
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer, Document, dump_document, parse_document
from engine.formats.files import File
from engine.market import edits
from engine.market.generators import generate
from engine.studies.study import Run, execute, sweep
from tests.dashboard.work.keepers import MARKET, Server, clients

pytestmark = pytest.mark.usefixtures("home")


@pytest.fixture
def server():
    return Server()


def solve(own):
    own.solve(iterations=2)
    assert own.job.done.wait(120)


def ask(query):
    with database().transaction() as connection:
        return connection.execute(query).fetchone()[0]


def stored_bytes():
    return ask("SELECT total(length(data) + length(parts)) FROM chunks")


def test_the_same_address_has_the_scenario_answers_pins_and_studies_after_a_restart(server):
    tab = server.visit()
    own = tab.own
    solve(own)
    own.collect()
    own.pin()
    server.add_client(tab)
    runs = sweep(Run("centroid", iterations=1).starting_from(own.answer.result), {"p": [1, 2]})
    study = own.studies["sweep"] = Studying(own.watcher, own.scenario, runs, {"p": [1, 2]}, None)
    study.finished = [execute(own.scenario, runs[0])._replace(mended_from=runs[1])]
    study.cancel(Ending.REPLACED)
    solve(own)  # no page takes this answer in
    own.last_gesture = 7
    server.round()
    own.collect()

    again = Server().visit(tab.address)
    assert (again.address, again.own.document, again.own.last_gesture) == (tab.address, own.document, 7)
    kept = again.own.studies["sweep"]
    assert (list(kept.runs), kept.finished, kept.axes, kept.ending) == (runs, study.finished, study.axes, study.ending)
    assert not again.save()


def test_a_sample_is_found_at_its_address_but_listed_only_once_it_is_changed(server):
    tab = server.visit()
    tab.own.open(sample("fruit"), touched=False)
    tab.own.choose_model("pricing")
    server.round()
    again = Server().visit(tab.address)
    assert (again.own.scenario, again.own.model, tab.recent()) == (sample("fruit").scenario, "pricing", [])
    server.add_client(tab)
    assert [work.name for work in tab.recent()] == [sample("fruit").scenario.name]


def test_an_unknown_address_is_said_to_be_so(server):
    assert "not in the store" in server.visit("nothing").remark


def test_opening_another_scenario_keeps_the_last_edit_and_undo_leads_back_to_that_work(server):
    tab = server.visit()
    first = tab.address
    tab.own.edit(edits.add(MARKET, "clients", 1, 1))
    tab.own.open(sample("fruit"))
    server.round()
    assert [work.work for work in tab.recent()] == [tab.address, first]
    assert clients(Server().visit(first)) == 4
    tab.own.undo()
    assert tab.address == first


def test_pins_outlive_undo_and_another_scenario_and_keep_their_own_names():
    own = Workspace(Document(MARKET))
    own.edit(MARKET.replace(names={"us": "Ours"}))
    solve(own)
    own.collect()
    own.pin()
    own.undo()
    assert [pin.answer.scenario.names.us for pin in own.pins] == [""]
    own.open(sample("fruit"))
    own.edit(own.scenario.replace(names={"us": "Growers"}))
    own.pin()
    assert [(pin.label, pin.answer.scenario.names.us) for pin in own.pins] == [
        ("Open 1 store", ""),
        (own.scenario.name, "Growers"),
    ]
    assert parse_document(File("saved.json", dump_document(own.document))).pins == own.pins
    view = own.now.view
    own.adopt(own.pins[0].answer)
    assert (own.scenario.clients, own.now.view != view) == (MARKET.clients, True)


@pytest.mark.parametrize("one_server", [True, False])
def test_of_two_tabs_the_one_that_is_behind_carries_on_with_a_copy_and_says_so(server, one_server):
    first = server.visit()
    server.add_client(first)
    address, other = first.address, server if one_server else Server()
    second = other.visit(address)
    other.add_client(second, 2)
    server.round()
    assert (first.address, second.address, len(first.recent())) == (address, address, 1)
    server.add_client(first, 3)
    assert ("another tab" in first.remark, second.remark, second.address) == (True, "", address)
    assert [Server().visit(tab.address).own.scenario.clients[-1].x for tab in (first, second)] == [3, 2]


def test_a_reload_keeps_undo_and_its_search_ends_in_no_second_piece_of_work(server):
    old = server.visit()
    server.add_client(old)
    old.own.solve(time_limit=600)
    job, new = old.own.job, server.visit(old.address)
    old.closed = True
    server.add_client(new)
    job.cancel()
    assert job.done.wait(120)
    server.round()
    assert (len(new.own.past), len(new.recent()), new.remark) == (2, 1, "")


@pytest.mark.parametrize("restarted", [False, True])
def test_another_browser_gets_a_copy_and_sees_only_its_own_list(server, restarted, monkeypatch):
    ann = server.visit()
    server.add_client(ann)
    other = Server() if restarted else server
    bob = other.visit(ann.address, "bob")
    other.round()
    assert (clients(bob), bob.recent()) == (4, [])
    other.add_client(bob)
    assert [[work.work for work in tab.recent()] for tab in (ann, bob)] == [[ann.address], [bob.address]]
    assert clients(Server().visit(ann.address)) == 4
    monkeypatch.setattr(startup, "personal", True)
    assert (len(bob.recent()), Server().visit(ann.address, "bob").address) == (2, ann.address)


def test_work_is_copied_renamed_opened_and_deleted(server):
    tab = server.visit()
    server.add_client(tab)
    first = tab.address
    tab.copy(first, "Copy")
    second = tab.recent()[0].work
    tab.rename(second, "Second")
    tab.rename(first, "First")
    server.round()
    assert [(work.name, work.figure) for work in tab.recent()] == [
        (name, "4 clients · not solved") for name in ("First", "Second")
    ]
    tab.open(second)
    server.add_client(tab)
    assert (tab.address, [len(works.load(work).work.document.scenario.clients) for work in (first, second)]) == (
        second,
        [4, 5],
    )
    tab.delete(first, Document(MARKET))
    tab.delete(second, Document(MARKET))
    assert stored_bytes() == 0
    server.round()
    assert (tab.recent(), clients(tab), "not in the store" in server.visit(second).remark) == ([], 3, True)


def test_a_click_on_other_work_is_not_taken_for_new_after_a_restart(server):
    tab = server.visit()
    server.add_client(tab)
    first = tab.address
    tab.own.open(sample("fruit"))
    click = [{"number": 9, "action": "add", "kind": "clients", "x": 1, "y": 1}]
    gestures.apply_new(tab.own, click)
    tab.open(first)
    server.round()
    again = Server().visit(first)
    gestures.apply_new(again.own, click)
    assert (clients(again), len(works.versions(first))) == (4, 1)


def test_going_back_to_a_version_brings_its_pins_and_can_be_undone(server):
    tab = server.visit()
    solve(tab.own)
    tab.own.collect()
    tab.own.pin()
    server.round()
    tab.own.set_pins(())
    server.round()
    server.add_client(tab)
    versions = works.versions(tab.address)
    assert [version.change for version in versions] == ["Changed the clients", "Changed the pins", "Opened"]
    tab.open(tab.address, versions[-1].number)
    assert (clients(tab), len(tab.own.pins), tab.own.stale) == (3, 1, False)
    tab.own.undo()
    assert clients(tab) == 4


def test_old_versions_are_thinned_and_their_room_is_freed(server, monkeypatch):
    looked_at, tab, clock = Server().visit(), server.visit(), [0]
    monkeypatch.setattr(works.time, "time", lambda: clock[0])
    looked_at.save()
    for day in (0, 1, 40):
        for second in range(30):
            clock[0] = day * works.DAY + second
            server.add_client(tab)
    counts = [int(version.figure.split()[0]) - 3 for version in works.versions(tab.address)]
    assert counts == [*range(90, 70, -1), 60, 1]
    before = stored_bytes()
    works.tidy()
    assert stored_bytes() < before / 2
    assert works.latest_root(looked_at.address) is None
    assert all(works.load(tab.address, version.number) for version in works.versions(tab.address))


def test_an_edit_in_a_large_market_writes_little(server):
    market = generate("uniform", 20_000, 20)
    invented = {"part": "clients", "field": "weight", "values": {client.id: client.weight for client in market.clients}}
    market = market.replace(distances=np.random.default_rng(1).random((20, 20_000)), invented=[invented])
    market = market.with_settings("design", {"p": 1})
    result = engine.evaluate(market, {"model": "design", "facilities": [{"site": market.sites[0].id}]})
    tab = server.visit(opening=Document(market, (Answer(market, result),)))
    server.round()
    whole, some = stored_bytes(), market.clients[5000].id
    for edit in (
        lambda now: edits.update(now, "clients", {some: {"x": 1, "weight": 0.5}}),
        lambda now: edits.remove(now, "clients", {some}),
        lambda now: now.with_settings("centroid", {"p": 7}),
    ):
        before = stored_bytes()
        tab.own.edit(edit(tab.own.scenario))
        server.round()
        assert 0 < stored_bytes() - before < whole / 30
    document = works.load(tab.address).work.document
    assert document == tab.own.document
    assert document.scenario.clients[0] is document.answers[0].scenario.clients[0]


def test_a_full_disk_is_said_and_loses_nothing_once_there_is_room(server, monkeypatch):
    monkeypatch.setattr(keeper, "RETRY_SECONDS", 0)
    monkeypatch.setattr(keeper, "CLOSED_BYTES", 0)
    tab = server.visit()
    server.add_client(tab)
    ask(f"PRAGMA max_page_count = {ask('PRAGMA page_count')}")
    tab.own.edit(generate("uniform", 2000, 2))
    tab.closed = True
    server.round()
    assert tab.trouble == "The disk is full."
    assert (clients(Server().visit(tab.address)), clients(server.visit(tab.address))) == (4, 2000)
    assert dump_document(tab.own.document)
    ask("PRAGMA max_page_count = 1000000")
    server.round()
    assert (tab.trouble, clients(Server().visit(tab.address)), len(tab.recent())) == ("", 2000, 1)


def test_opening_a_store_needs_no_room(server, home):
    server.add_client(server.visit())
    before = [(home / name).read_bytes() for name in (FILE, f"{FILE}-wal")]
    with closing(Database(home)) as again:
        assert ([(home / name).read_bytes() for name in (FILE, f"{FILE}-wal")], again.unusable) == (before, "")


def test_with_no_folder_to_write_in_work_goes_on_in_memory(server, home):
    home.write_text("a file where the folder should be")
    tab = server.visit()
    server.add_client(tab)
    assert "cannot be written to" in database().unusable
    assert clients(server.visit(tab.address)) == 4
    assert server.visit("earlier-work").remark == keeper.OUT_OF_REACH


@pytest.mark.parametrize(
    "damage", [lambda data: b"rubbish" * 999, lambda data: data[:5000], lambda data: data[:4096] + data[4096:][::-1]]
)
def test_a_damaged_file_is_set_aside(server, home, monkeypatch, damage):
    server.add_client(server.visit())
    database().close()
    monkeypatch.setenv("RIVALMAP_HOME", str(later := shutil.copytree(home, home.with_name("later"))))
    (later / FILE).write_bytes(damaged := damage((later / FILE).read_bytes()))
    restarted = Server()
    restarted.add_client(tab := restarted.visit())
    assert (database().set_aside.read_bytes(), database().unusable, len(tab.recent())) == (damaged, "", 1)


def test_damage_that_shows_later_sets_the_store_aside_and_open_work_is_stored_again(server):
    tab = server.visit()
    server.add_client(tab)
    ask("UPDATE chunks SET data = (SELECT max(data) FROM chunks) RETURNING 1")
    assert "damaged" in Server().visit(tab.address).remark
    server.round()
    assert (database().set_aside.exists(), clients(Server().visit(tab.address))) == (True, 4)


def test_a_newer_store_is_left_as_it_is(server, home):
    home.mkdir()
    with closing(sqlite3.connect(home / FILE)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT + 1}")
    before = (home / FILE).read_bytes()
    server.add_client(server.visit())
    assert ("newer Rivalmap" in database().unusable, (home / FILE).read_bytes()) == (True, before)
