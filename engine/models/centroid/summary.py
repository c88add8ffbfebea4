"""The game's result in words."""

from typing import NamedTuple

from engine.basics.wording import counted, number, percent
from engine.market.terms import Terms
from engine.models import standing
from engine.models.summary import KeyFigure, Rows, Summary, facility_names
from engine.result import Result
from engine.scenario import Scenario


class Players(NamedTuple):
    """The two sides as headings, and in the middle of a sentence. Where nobody follows, nobody leads."""

    ours: str
    theirs: str
    we: str
    they: str


def players(scenario: Scenario) -> Players:
    terms = Terms(scenario)
    if scenario.settings("centroid").r:
        return Players(terms.us("Leader"), terms.rival("Follower"), terms.us("the leader"), terms.rival("the follower"))
    return Players(terms.us("Ours"), terms.rival("Rivals"), terms.us("our chain"), terms.rival("the rivals"))


def summarize(scenario: Scenario, result: Result) -> Summary:
    rows = _facilities(scenario, result)
    if "today" in result.figures:
        return Summary(_change(scenario, result), standing.key_figures(scenario, result, "demand"), rows)
    sentence = _game(scenario, result) if scenario.settings("centroid").r else _entry(scenario, result)
    return Summary(sentence, _shares(scenario, result), rows)


def _game(scenario: Scenario, result: Result) -> str:
    total = result.figures["demand"]
    keeps = f"{scenario.names.us or 'The leader'} keeps {percent(result.objective, total)} of demand"
    reply = f"{scenario.names.rival}’s best reply" if scenario.names.rival else "the best reply"
    against = f"{counted(len(scenario.rivals), 'standing rival')} and {reply}" if "rivals" in result.figures else reply
    if result.reply_proved:
        return f"{keeps} against {against}."
    guaranteed = percent(result.guaranteed or 0.0, total)
    return f"{keeps} against {against} found. That reply is not proved best; {guaranteed} is guaranteed."


def _entry(scenario: Scenario, result: Result) -> str:
    count, share = len(result.facilities), percent(result.objective, result.figures["demand"])
    owner = f"{scenario.names.us}’s" if scenario.names.us else "Your"
    takes = f"{owner} {counted(count, 'new store takes', 'new stores take')} {share} of demand"
    if "rivals" not in result.figures:
        return f"{takes}, with nobody to compete."
    kind = f"{scenario.names.rival} store" if scenario.names.rival else "standing rival"
    return f"{takes}, against {counted(len(scenario.rivals), kind)}."


def _change(scenario: Scenario, result: Result) -> str:
    """What the plan adds to today, and how that compares with sitting still while the follower expands."""
    settings, terms, they = scenario.settings("centroid"), Terms(scenario), players(scenario).they
    if not settings.r:
        return standing.lead(scenario, result, "demand")
    if standing.changes_nothing(result):
        found = "can win" if result.reply_proved else "was found to win"
        return f"{standing.lead(scenario, result, 'demand')} No new store of {they} {found} any of it."
    if settings.p or settings.close:
        most = "at most " if "if_idle_guaranteed" in result.figures else ""
        sentence = (
            f"{standing.lead(scenario, result, 'demand', f'after {they} replies')} "
            f"Sit still while it opens {settings.r}, and you keep {most}{terms.demand(result.figures['if_idle'])}."
        )
    else:
        sentence = standing.lead(scenario, result, "demand", f"if {they} opens {settings.r}", "Sitting still")
    if result.reply_proved:
        return sentence
    return f"{sentence} The reply is not proved best; {terms.demand(result.guaranteed or 0.0)} is guaranteed."


def _shares(scenario: Scenario, result: Result) -> tuple[KeyFigure, KeyFigure, KeyFigure]:
    figures, side, unit = result.figures, players(scenario), Terms(scenario).unit("demand")
    third = ("All demand", figures["demand"], "The sum of the clients' weights.")
    if result.reply_proved is False:
        third = ("Guaranteed", result.guaranteed or 0.0, f"What no reply can take from {side.we}.")
    tiles = (
        (side.ours, result.objective, f"The demand that goes to {side.we}."),
        (side.theirs, figures["taken"] + figures.get("rivals", 0.0), f"The demand that goes to {side.they}, in all."),
        third,
    )
    ours, theirs, last = (KeyFigure(title, number(value), meaning, unit) for title, value, meaning in tiles)
    return ours, theirs, last


def _facilities(scenario: Scenario, result: Result) -> Rows:
    demand = Terms(scenario).heading("Demand", "demand")
    return [
        {
            "Facility": name,
            **({"Player": player} if scenario.settings("centroid").r else {}),
            "Clients": int(facility.figures["clients"]),
            demand: facility.figures["demand"],
        }
        for player, side, names in zip(
            players(scenario)[:2], (result.facilities, result.follower), facility_names(result), strict=True
        )
        for name, facility in zip(names, side, strict=True)
    ]
