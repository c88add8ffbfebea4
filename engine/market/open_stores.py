"""The stores that clients can choose from today: ours that stand, and then the rivals."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError
from engine.market.points import Market
from engine.scenario import Scenario


class OpenStores(NamedTuple):
    """`distance` is stores by clients, and infinite where a store cannot be reached."""

    ids: list[str]
    attractiveness: Floats
    distance: Floats


def open_stores(scenario: Scenario) -> OpenStores:
    market, stores = Market(scenario), [*scenario.standing, *scenario.rivals]
    if not stores or not scenario.clients:
        raise InputError(
            "Fitting needs clients, and stores that are open today: sites with the status existing, or rivals. "
            f"The scenario has no {'clients' if stores else 'such store'}."
        )
    if scenario.standing and scenario.rivals and bool(scenario.distances) != bool(scenario.rival_distances):
        tabled, other = ("sites", "rivals") if scenario.distances else ("rivals", "sites")
        raise InputError(
            f"The {tabled}' distances come from a table, but the {other}' do not, so the two cannot be compared. "
            "Import a table of distances that includes both."
        )
    if scenario.distances:
        ours = scenario.distances.values[[site.status == "existing" for site in scenario.sites]]
    else:
        ours = market.measure(market.on_plane(scenario.standing), market.clients)
    sizes = [store.attractiveness for group in (scenario.standing, scenario.rivals) for store in group]
    return OpenStores([store.id for store in stores], np.array(sizes), np.vstack([ours, market.rival_distances()]))
