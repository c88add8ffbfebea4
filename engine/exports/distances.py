"""The distances in use, as a table that `rivalmap import --distances` can read again."""

import csv
import io
import math

from engine.errors import InputError
from engine.exports.spreadsheets import guarded
from engine.market import Market
from engine.scenario import Scenario


def distances_csv(scenario: Scenario) -> bytes:
    """A row for each site and client. The distance is blank where the client cannot reach the site."""
    if not scenario.sites or not scenario.clients:
        raise InputError(f"{scenario.name} has no {'clients' if scenario.sites else 'sites'} to measure.")
    stream, clients = io.StringIO(), [guarded(client.id) for client in scenario.clients]
    writer = csv.writer(stream)
    writer.writerow(["site", "client", "distance"])
    for site, row in zip(scenario.sites, Market(scenario).site_distances(), strict=True):
        name, cells = guarded(site.id), zip(clients, row.tolist(), strict=True)
        writer.writerows((name, client, distance if distance < math.inf else "") for client, distance in cells)
    return stream.getvalue().encode()
