"""Plans made under different beliefs about one market, each scored as if another belief were the true one."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.basics.wording import percent
from engine.formats.document import Answer
from engine.models.summary import Rows
from engine.result import Plan
from engine.solving import evaluate


class Regret(NamedTuple):
    """`earned[plan][truth]`, both by the beliefs' names."""

    earned: dict[str, dict[str, float]]

    def shortfall(self, plan: str, truth: str) -> float:
        """As a share of what the best of these plans earns under that truth."""
        best = max(row[truth] for row in self.earned.values())
        return (best - self.earned[plan][truth]) / abs(best) if best else 0.0

    @property
    def sentence(self) -> str:
        worst = {plan: max(self.shortfall(plan, truth) for truth in row) for plan, row in self.earned.items()}
        safest, riskiest = min(worst, key=worst.__getitem__), max(worst, key=worst.__getitem__)
        if worst[riskiest] < 1e-9:
            return "Here it does not matter which is true: each plan is as good as the others under all of them."
        risk = f"at most {percent(worst[safest], 1, 1)} short" if worst[safest] > 1e-9 else "never short"
        return (
            f"If you are unsure, the plan for “{safest}” is the safest: {risk} of the best, whichever is true. "
            f"The plan for “{riskiest}” can fall {percent(worst[riskiest], 1, 1)} short."
        )

    @property
    def rows(self) -> Rows:
        return [
            {"The plan made for": plan} | {f"If “{truth}” is true": value for truth, value in row.items()}
            for plan, row in self.earned.items()
        ]


def regret(answers: Mapping[str, Answer]) -> Regret:
    def earns(own: Answer, truth: Answer) -> float:
        plan = Plan(model=own.result.model, facilities=own.result.facilities, routes=own.result.routes)
        return own.result.objective if own is truth else evaluate(truth.scenario, plan).objective

    return Regret(
        {name: {other: earns(own, truth) for other, truth in answers.items()} for name, own in answers.items()}
    )
