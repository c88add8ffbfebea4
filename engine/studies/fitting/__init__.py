"""Pull fitted to what was observed: to visits, or to the sales of standing stores."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import get_args

from engine.errors import InputError
from engine.formats.importing.visits import Visits
from engine.market import invented
from engine.scenario import Scenario
from engine.settings import Decay
from engine.studies.fitting.applying import present_pull
from engine.studies.fitting.record import Fit
from engine.studies.fitting.sales import fit_sales
from engine.studies.fitting.visits import fit_visits

_READS = ("x", "y", "attractiveness", "weight", "sales")


def fit(scenario: Scenario, visits: Visits | None = None, decay: Decay | None = None) -> Fit:
    """Without visits, from sales. The decay defaults to the scenario's; the other is fitted too, to compare."""
    present = present_pull(scenario)
    under: Callable[[Decay], Fit] = (
        partial(fit_visits, scenario, visits) if visits else partial(fit_sales, scenario, present.gamma)
    )
    found = under(decay or present.decay)
    if marks := [mark for mark in scenario.invented if mark.field in _READS]:
        made_up = f"The scenario holds invented values: {', '.join(invented.described(scenario, marks))}."
        found = replace(found, caveats=(*found.caveats, made_up))
    with suppress(InputError):  # a decay that cannot be fitted is no better
        other = under(next(name for name in get_args(Decay) if name != found.decay))
        return replace(found, better_decay=other.decay if other.clearly_beats(found) else None)
    return found
