"""What can be had at each site: an attractiveness and a cost for each design."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError, Remedy, some_of
from engine.market import edits
from engine.market.pull import Pull
from engine.market.terms import Terms
from engine.models.caveats import by_setting
from engine.scenario import Scenario

# The kernels add pulls up as plain numbers, so a store's must stay within this many powers of ten of 1.
MOST_DIGITS = 100


class Menu(NamedTuple):
    """Sites by designs. `cost` includes the site's fixed cost.

    With no designs there is one column, of the sites as they are. A standing store is the same in every column,
    and free.
    """

    appeal: Floats
    cost: Floats


def menu_of(scenario: Scenario) -> Menu:
    sites = scenario.sites
    standing = np.array([site.status == "existing" for site in sites], dtype=bool)[:, None]
    own = np.array([site.attractiveness for site in sites], dtype=float)[:, None]
    rent = np.array([site.fixed_cost for site in sites], dtype=float)[:, None]
    appeal, cost = own, rent
    if scenario.settings("design").designs:
        appeal, cost = _by_design(scenario, "attractiveness"), _by_design(scenario, "cost") + rent
    return Menu(np.where(standing, own, appeal), np.where(standing, 0.0, cost))


def check_overrides(scenario: Scenario) -> None:
    names = [design.id for design in scenario.settings("design").designs]
    strays = [(site, name) for site in scenario.sites for name in site.designs if name not in names]
    if names and (strays := [(site, name) for site, name in strays if site.status != "existing"]):
        kept = {
            site.id: {"designs": {own: site.designs[own] for own in names if own in site.designs}} for site, _ in strays
        }
        site, name = strays[0]
        raise InputError(
            f"Site {site.id} has its own values for the design {name}, but the designs are {some_of(names)}.",
            Remedy("Drop the values for unknown designs", {"sites": edits.update(scenario, "sites", kept).sites}),
        )


def check_sizes(scenario: Scenario, appeal: Floats) -> None:
    pull, sizes = (
        Pull.of(scenario.settings("design")),
        np.r_[appeal.ravel(), [own.attractiveness for own in scenario.rivals]],
    )
    sizes = sizes[sizes > 0]
    digits = np.abs(pull.log_size(sizes)) / np.log(10)
    if pull.gamma > 1 and (digits > MOST_DIGITS).any():
        raise InputError(
            f"{Terms(scenario).control('design', 'gamma')} is {pull.gamma:g}, and an attractiveness of "
            f"{sizes[digits.argmax()]:g} to that power is too extreme to work with. Usual values are 0.5 to 2.",
            by_setting(scenario, "design", "Let pull follow size", {"gamma": 1}),
        )


def _by_design(scenario: Scenario, field: str) -> Floats:
    designs = scenario.settings("design").designs
    columns = {design.id: column for column, design in enumerate(designs)}
    values = np.tile([float(getattr(design, field)) for design in designs], (len(scenario.sites), 1))
    for row, site in enumerate(scenario.sites):
        for name, override in site.designs.items():
            if name in columns and getattr(override, field) is not None:
                values[row, columns[name]] = getattr(override, field)
    return values
