"""The catalog's rows for location and design."""

from engine.models import papers
from engine.models.design import examples, lazy, options
from engine.models.design.caveats import caveats
from engine.models.design.summary import summarize
from engine.models.model import Method, Model, NoOptions

DESIGN = Model(
    name="design",
    title="Location and size",
    question="Where should we open, and how big, against the rivals already there?",
    objective=lambda _scenario: "Demand captured",
    quantity="demand",
    story="We build stores of different designs within a budget. A store pulls on a client more the more attractive "
    "and the nearer it is, and clients share their spending among all stores, ours and the rivals', in proportion "
    "to that pull. With elastic demand they also spend more in all as the pull grows.",
    formulation=r"""
A store of attractiveness $a$ at distance $d$ has utility $a\,(d+1)^{-\beta}$. For client $j$, of weight $w_j$, ours
sum to $U_j$ and the rivals' to $C_j$.

$$
\max\ \sum_j w_j\,\bigl(1 - e^{-\lambda\,(U_j + C_j)}\bigr)\,\frac{U_j}{U_j + C_j}
$$

Each site has at most one design, and costs stay within the budget. Without an elasticity $\lambda$, the middle
factor is 1.
""",
    tie_rule="There are no ties to break: equal pulls get equal shares.",
    reads=lambda _scenario: (
        "clients weight",
        "sites status fixed_cost designs",
        "rivals attractiveness",
        "distances",
        "rival_distances",
    ),
    problem=lazy.problem,
    find_regions=lazy.regions,
    summarize=summarize,
    own_caveats=caveats,
    trials=examples.trials,
    puzzle=examples.puzzle,
    task=examples.task,
    methods=(
        Method(
            "auto",
            "Best search",
            "Starts from a greedy plan, then moves stores and trades designs between them, accepting ever fewer "
            "setbacks as it cools (simulated annealing).",
            code=lazy.auto,
            options=NoOptions,
            seconds=1,
        ),
        Method(
            "exact",
            "Proof",
            "A store never adds more to a large plan than to a small one, which bounds what any unfinished plan can "
            "become (branch and bound). Stopped early, it says how far from the best its plan can be.",
            code=lazy.exact,
            options=NoOptions,
            races=False,
            seconds=60,
        ),
        Method(
            "sa",
            "Annealing (2018)",
            "Moves one store at a time to a random site, on the paper's cooling schedule. That move cannot change "
            "the mix of designs, so each run starts from a new one.",
            code=lazy.sa,
            paper=papers.DESIGN,
            options=options.AnnealingOptions,
            seconds=5,
        ),
        Method(
            "vns",
            "Variable neighbourhoods",
            "Shakes the plan with a few random changes and then improves one store at a time. Each failure makes "
            "the next shake larger.",
            code=lazy.vns,
            options=options.ShakingOptions,
            seconds=5,
        ),
        Method(
            "greedy",
            "Greedy",
            "Adds the store that gains most, or most for its money, until the budget is spent. It never looks back.",
            code=lazy.greedy,
            options=NoOptions,
        ),
    ),
)
