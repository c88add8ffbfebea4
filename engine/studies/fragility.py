"""Whether a change too small to notice costs a lot, and what a plan without that weakness would cost."""

import threading
from typing import NamedTuple

from engine import catalog
from engine.basics.wording import percent
from engine.formats.document import Answer
from engine.market.terms import Terms
from engine.solving import evaluate, solve
from engine.studies.stress import fall, worst_case

A_LOT = 0.03  # as a share of the objective
CURE_ITERATIONS, CURE_SECONDS = 60, 5.0


class Weakness(NamedTuple):
    text: str
    change: str
    objective: float


class Safer(NamedTuple):
    """`text` says what the plan is, and what it costs."""

    label: str
    text: str
    answer: Answer


def weakness(answer: Answer) -> Weakness | None:
    found, planned = _nudged(answer), answer.result.objective
    if found is None or planned - found[1] <= A_LOT * abs(planned):
        return None
    return Weakness(f"On a knife edge: if {found[0]}, {fall(answer, found[1])}.", *found)


def safer(answer: Answer, weak: Weakness, stop: threading.Event | None = None) -> Safer | None:
    """The model's cure, if it does better under the same tiny change."""
    (scenario, result), entry = answer, catalog.model(answer.result.model)
    if (cure := entry.stresses.cure(scenario)) is None:
        return None
    found = solve(
        cure.cautious,
        entry.name,
        initial=result,
        iterations=CURE_ITERATIONS,
        time_limit=CURE_SECONDS,
        stop=stop,
        cores=1,
    )
    cured = Answer(cure.kept, found if cure.kept is cure.cautious else evaluate(cure.kept, found))
    if (nudged := _nudged(cured)) is None or nudged[1] <= weak.objective:
        return None
    cost = result.objective - evaluate(scenario, found).objective
    holds = f"{cure.text} holds {Terms(scenario).amount(nudged[1], entry.quantity)} even so"
    less = (
        percent(cost, result.objective, 1)
        if 0 < cost <= result.objective
        else Terms(scenario).amount(cost, entry.quantity)
    )
    price = f"gives {less} less" if cost > 0 else "gives no less"
    return Safer(cure.label, f"{holds}, and {price} if all is exactly as the scenario says.", cured)


def _nudged(answer: Answer) -> tuple[str, float] | None:
    nudge = catalog.model(answer.result.model).stresses.nudge(*answer)
    return nudge and worst_case(answer, nudge)
