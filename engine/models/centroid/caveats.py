"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections.abc import Iterator

from engine.errors import InputError, Remedy
from engine.market.pull import Pull
from engine.market.terms import Terms
from engine.models.caveats import Caveat, Holding, by_setting, passed_over
from engine.models.centroid.choice import along_streets, by_pull, rule_in_words
from engine.models.centroid.rivals import can_count_rivals, counted_rivals, off_the_table
from engine.models.siting import Siting
from engine.models.sizes import missing_sizes
from engine.scenario import Rival, Scenario, Site


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    settings = scenario.settings("centroid")
    if not settings.with_rivals:
        yield from _rivals_left_out(scenario)
    yield from _on_the_plane(scenario) if settings.space == "plane" else _on_sites(scenario)
    yield from passed_over(scenario, Holding.RENT, "the game counts demand, not money")
    yield from _without_content(scenario)
    yield from _under_pull(scenario) if by_pull(scenario) else _pull_unused(scenario)


def _rivals_left_out(scenario: Scenario) -> Iterator[Caveat]:
    if not scenario.rivals:
        return
    if can_count_rivals(scenario):
        remedy = by_setting(scenario, "centroid", "Count the rivals", {"with_rivals": True})
        yield from passed_over(scenario, Holding.RIVALS, "the game is played as if none were there", remedy)
    elif scenario.settings("centroid").space == "plane":
        yield from passed_over(scenario, Holding.RIVALS, "not all have coordinates")
    else:
        yield from passed_over(scenario, Holding.RIVALS, "the table has no distances for rivals. Import one that has")


def _on_the_plane(scenario: Scenario) -> Iterator[Caveat]:
    shared = scenario.settings("centroid").share_sites
    if scenario.roads and scenario.clients:
        yield Caveat(
            "This answer passes over the roads: building anywhere needs straight lines.", along_streets(scenario)
        )
    if shared and not (Holding.SITE_RULES.within(scenario) or Holding.TABLE.within(scenario)):
        return
    remedy = _to_sites(scenario)
    yield from passed_over(scenario, Holding.SITE_RULES, "new stores may go anywhere", remedy)
    if not scenario.roads:
        yield from passed_over(scenario, Holding.TABLE, "building anywhere needs straight lines", remedy)
    if not shared:
        control = Terms(scenario).control("centroid", "share_sites")
        yield Caveat(f"{control} is off, but it applies only on candidate sites.", remedy)


def _to_sites(scenario: Scenario) -> Remedy | None:
    """Offered only where the game on sites can be played as it is set."""
    try:
        Siting(scenario, "centroid")
    except InputError:
        return None
    if counted_rivals(scenario) and off_the_table(scenario):
        return None
    return by_setting(scenario, "centroid", "Build on candidate sites", {"space": "sites"})


def _on_sites(scenario: Scenario) -> Iterator[Caveat]:
    if counted_rivals(scenario) and scenario.rival_distances and not scenario.distances:
        yield Caveat("The rivals are measured by a table, but the sites by straight lines. The two may not compare.")


def _without_content(scenario: Scenario) -> Iterator[Caveat]:
    settings, terms = scenario.settings("centroid"), Terms(scenario)
    if settings.r:
        return
    r = terms.control("centroid", "r")
    if not counted_rivals(scenario) and (settings.p or settings.close):
        yield Caveat(
            f"Nobody competes: {r} is 0, and no rival counts. Any plan has every client that can reach it.",
            None if scenario.rivals else by_setting(scenario, "centroid", "Let the follower open 1", {"r": 1}),
        )
    if settings.loyalty and (settings.p or settings.close) and not by_pull(scenario):
        yield Caveat("Loyalty changes nothing here: it does not apply between us and standing rivals.")


def _sizes_differ(scenario: Scenario) -> bool:
    stores: list[Site | Rival] = [*scenario.sites, *counted_rivals(scenario)]
    return len({store.attractiveness for store in stores}) > 1


def _pull_unused(scenario: Scenario) -> Iterator[Caveat]:
    """Sizes alone are no sign that pull was meant: another model may be using them."""
    settings, terms = scenario.settings("centroid"), Terms(scenario)
    given = [name for name, usual in Pull()._asdict().items() if getattr(settings, name) != usual]
    if given:
        unused = [terms.control("centroid", name) for name in given] + ["the stores' sizes"] * _sizes_differ(scenario)
        yield Caveat(
            f"This answer passes over {' and '.join(unused)}: {rule_in_words(scenario)}.",
            by_setting(scenario, "centroid", "Let clients split by pull", {"choice": "proportional"}),
        )


def _under_pull(scenario: Scenario) -> Iterator[Caveat]:
    settings, terms = scenario.settings("centroid"), Terms(scenario)
    if settings.loyalty:
        yield Caveat(
            f"This answer passes over {terms.control('centroid', 'loyalty')}: it applies only where clients go to the "
            "nearest store.",
            by_setting(scenario, "centroid", "Drop the loyalty", {"loyalty": 0}),
        )
    count = settings.p + len(scenario.standing) - settings.close
    if settings.choice == "strongest" and settings.share_sites and 0 < count <= settings.r:
        yield Caveat(
            f"{terms.rival('The follower')} can open on every site that we have, and match our pull everywhere. "
            "So no plan keeps more than half.",
            by_setting(scenario, "centroid", "Bar it from our sites", {"share_sites": False}),
        )
    if not settings.beta and not any(
        table.has_gaps for table in (scenario.distances, scenario.rival_distances) if table
    ):
        yield Caveat(
            f"{terms.control('centroid', 'beta')} is 0, so it makes no difference where a store is.",
            by_setting(scenario, "centroid", "Let distance matter", {"beta": 1}),
        )
    if settings.gamma:
        new = [site for site in scenario.sites if site.status != "existing"] if settings.p or settings.r else []
        yield from missing_sizes(scenario, new, counted_rivals(scenario))
    elif _sizes_differ(scenario):
        yield Caveat(
            f"This answer passes over attractiveness: {terms.control('centroid', 'gamma')} is 0, so all "
            "stores pull alike.",
            by_setting(scenario, "centroid", "Let size matter", {"gamma": 1}),
        )
