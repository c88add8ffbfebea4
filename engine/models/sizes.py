"""The caveat on stores' sizes, for the models in which clients choose by pull."""

from collections.abc import Iterator, Sequence
from statistics import median

from engine.basics.wording import counted, number, round_number
from engine.errors import Remedy, some_of
from engine.market import edits, invented
from engine.models.caveats import Caveat
from engine.scenario import Layer, Rival, Scenario, Site

# An attractiveness of 1 is taken for a gap if it is this many times beyond all others: in a whole group, or in a few.
ODD_FOR_ALL, ODD_FOR_SOME = 3, 10


def missing_sizes(
    scenario: Scenario, new: Sequence[Site], rivals: Sequence[Rival], others: Sequence[float] = ()
) -> Iterator[Caveat]:
    """Attractiveness defaults to 1, which makes a store all but vanish beside others given in square metres."""
    groups: dict[str, tuple[Layer, Sequence[Site | Rival]]] = {
        "standing store": ("sites", scenario.standing),
        "rival": ("rivals", rivals),
        "site": ("sites", new),
    }
    given = [store.attractiveness for _, own in groups.values() for store in own if store.attractiveness not in (0, 1)]
    given += filter(None, others)
    if not given:
        return
    oddness, typical = max(min(given), 1 / max(given)), round_number(median(given))
    phrases, changes = [], dict[Layer, dict[str, dict[str, float]]]()
    for kind, (layer, stores) in groups.items():
        blank = [store.id for store in stores if store.attractiveness == 1]
        if blank and oddness >= (ODD_FOR_ALL if len(blank) == len(stores) else ODD_FOR_SOME):
            phrases.append(f"{counted(len(blank), kind)} ({some_of(blank, 3)})")
            changes.setdefault(layer, {}).update({name: {"attractiveness": typical} for name in blank})
    if phrases:
        sized = scenario
        for layer, rows in changes.items():
            sized = edits.update(sized, layer, rows)
        yield Caveat(
            f"The attractiveness of {' and '.join(phrases)} is the default of 1, while other stores typically have "
            f"{number(typical)}. Was it left out?",
            Remedy(f"Set it to {number(typical)}", invented.changes(scenario, sized)),
        )
