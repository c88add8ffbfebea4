"""The game's result in words."""

from engine.basics.wording import counted, number, percent
from engine.models.summary import KeyFigure, Rows, Summary, facility_names
from engine.result import Result
from engine.scenario import Scenario


def summarize(_scenario: Scenario, result: Result) -> Summary:
    total, taken = result.figures["demand"], result.figures["taken"]
    share = percent(result.objective, total)
    if result.reply_proved:
        sentence = f"The leader keeps {share} of demand against the best reply."
        third = KeyFigure("All demand", number(total), "The sum of the clients' weights.")
    else:
        guaranteed = percent(result.guaranteed or 0.0, total)
        sentence = (
            f"The leader keeps {share} of demand against the best reply found. "
            f"That reply is not proved best; {guaranteed} is guaranteed."
        )
        third = KeyFigure("Guaranteed", number(result.guaranteed or 0.0), "What no reply can take from the leader.")
    rows: Rows = [
        {
            "Facility": name,
            "Player": player,
            "Clients": int(facility.figures["clients"]),
            "Demand": facility.figures["demand"],
        }
        for player, side, names in zip(
            ("Leader", "Follower"), (result.facilities, result.follower), facility_names(result), strict=True
        )
        for name, facility in zip(names, side, strict=True)
    ]
    figures = (
        KeyFigure("Leader", number(result.objective), "The demand nearest to one of the leader's facilities."),
        KeyFigure("Follower", number(taken), "The demand strictly nearer to one of the follower's."),
        third,
    )
    return Summary(sentence, figures, rows)


def from_the_followers_seat(summary: Summary, result: Result) -> Summary:
    """The same result for someone who is entering a market that the leader holds."""
    share, count = percent(result.figures["taken"], result.figures["demand"]), len(result.follower)
    if not count:
        return summary._replace(sentence="No place wins a single client from today's facilities.")
    sentence = f"Enter at the {counted(count, 'place')} shown, and you take {share} of demand."
    if not result.reply_proved:
        most = percent(result.figures["demand"] - (result.guaranteed or 0.0), result.figures["demand"])
        sentence += f" That is the best found; no entry takes more than {most}."
    return summary._replace(sentence=sentence)
