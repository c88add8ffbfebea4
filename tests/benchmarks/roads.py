"""Roads: from a file to a table of minutes, and a dragged site."""

import math
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
import osmium
import pandas as pd
from osmium.osm.mutable import Node, Way

import engine
from engine.formats.osm import Source, read_roads, with_roads
from engine.market import edits
from engine.market.roads import network_of
from engine.result import Facility, Plan
from engine.scenario import Scenario, Trips
from tests.benchmarks.measuring import in_new_process, print_table, seconds, timed

SITES, CLIENTS, LINKS = 500, 5000, 20_000


def invent_town(path, links):
    """A bent grid of streets 100 m apart. Every tenth is a main road, and every third other one is one-way."""
    side, rng = math.isqrt(links // 2), np.random.default_rng(1)
    ids = 1 + np.arange(side * side).reshape(side, side)
    points = (np.indices((side, side)).reshape(2, -1).T + rng.uniform(-0.2, 0.2, (side * side, 2))) * 0.0009
    with osmium.SimpleWriter(path) as writer:
        for number, point in enumerate(points.tolist(), start=1):
            writer.add_node(Node(id=number, location=tuple(point)))
        ways = ((row, line[at : at + 4]) for row, line in enumerate([*ids, *ids.T]) for at in range(0, side - 1, 3))
        for number, (row, nodes) in enumerate(ways, start=1):
            oneway = {1: "yes", 4: "-1"}.get(row % 6, "no")
            tags = {"highway": "residential", "oneway": oneway} if row % 10 else {"highway": "secondary"}
            writer.add_way(Way(id=number, nodes=nodes.tolist(), tags=tags))
    return path


def points_on(path):
    """At random along the file's streets."""
    market = Scenario(format=2, coordinates="lonlat", clients=())
    roads = read_roads(Source(path), np.empty((0, 2)), Trips())
    points = np.random.default_rng(1).choice(network_of(roads).minutes_to(np.empty((0, 2))).points, SITES + CLIENTS)
    places = [{"id": f"p{row}", "x": x, "y": y} for row, (x, y) in enumerate(points.tolist())]
    return market.replace(sites=places[:SITES], clients=places[SITES:])


def measure(market, path, cutoff):
    began = time.process_time()
    taken, market = timed(with_roads, market, path, cutoff=cutoff)
    busy = time.process_time() - began
    market = market.with_settings("centroid", {"space": "sites", "p": 5, "r": 0})
    plan = Plan(model="centroid", facilities=[Facility(site=site.id) for site in market.sites[:5]])

    def drag(client):
        return engine.evaluate(edits.update(market, "sites", {"p0": {"x": client.x + 1e-4, "y": client.y}}), plan)

    return {
        "Links": f"{len(market.roads.network.arrays.link_sizes):,}",
        "Cut-off": f"{cutoff} min" if cutoff else "none",
        f"File to {SITES} × {CLIENTS:,}": seconds(taken),
        "Processor time": seconds(busy),
        "A dragged site, scored": seconds(median(timed(drag, client)[0] for client in market.clients[:7])),
        "Stored streets": f"{len(market.roads.network.text) / 1e6:.2f} MB",
    }


def row(name, path, cutoff=None):
    figures, megabytes = in_new_process(measure, points_on(path), path, cutoff)
    return {"Streets": name} | figures | {"Peak MB": f"{megabytes:.0f}"}


def beside_osrm(path, answers):
    """The folder holds the probes' points, and OSRM's minutes for them, sites by clients."""
    tables = {layer: pd.read_csv(path.with_name(f"probe_{layer}.csv")) for layer in ("clients", "sites")}
    layers = {layer: own.rename(columns={"lon": "x", "lat": "y"}).to_dict("records") for layer, own in tables.items()}
    travel, theirs = answers.name.split("_")[1], pd.read_csv(answers, index_col=0).to_numpy()
    ours = with_roads(Scenario(format=2, coordinates="lonlat", **layers), path, travel=travel).distances.values
    ratios, chosen = ours[theirs > 1] / theirs[theirs > 1], theirs[ours.argmin(axis=0), range(theirs.shape[1])]
    return {
        "Beside OSRM": f"{path.parent.name}, {travel}",
        "Median, of OSRM's": f"{np.median(ratios):.1%}",
        "Within 5%": f"{np.mean(abs(ratios - 1) <= 0.05):.1%}",
        "Within 15%": f"{np.mean(abs(ratios - 1) <= 0.15):.1%}",
        "Nearest site agrees": f"{np.mean(chosen <= 1.1 * theirs.min(axis=0)):.1%}",
    }


def run(arguments):
    print_table(beside_osrm(path, own) for path in arguments.roads for own in sorted(path.parent.glob("osrm_*.csv")))
    with tempfile.TemporaryDirectory() as folder:
        town, city = (invent_town(Path(folder, f"{links}.osm.pbf"), links) for links in (LINKS, 10 * LINKS))
        cases = [(str(Path(*path.parts[-2:])), path) for path in arguments.roads]
        cases += [("an invented town", town), ("ten times as large", city), ("ten times as large", city, 10)]
        print_table(row(*case) for case in cases)
