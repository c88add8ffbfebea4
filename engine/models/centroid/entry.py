"""The catalog's rows for the leader-follower game."""

from engine.models import papers
from engine.models.centroid import examples, lazy, options
from engine.models.centroid.caveats import caveats
from engine.models.centroid.summary import summarize
from engine.models.model import Method, Model, NoOptions
from engine.scenario import Scenario


def _on_plane(scenario: Scenario) -> bool:
    return bool(scenario.settings("centroid").space == "plane")


def _plane_only(scenario: Scenario) -> str:
    return "" if _on_plane(scenario) else "This method moves facilities about the plane. On sites, use auto or exact."


def _provable(scenario: Scenario) -> str:
    settings = scenario.settings("centroid")
    if _on_plane(scenario) and (settings.p, settings.r) != (1, 1):
        return (
            f"On the plane, exact can prove only p = r = 1, and here p = {settings.p} and r = {settings.r}. "
            "Use auto (Best search), or build on candidate sites."
        )
    return ""


CENTROID = Model(
    name="centroid",
    title="Leader and follower",
    question="Where should we open, knowing that a rival will answer?",
    objective=lambda _scenario: "Demand kept",
    quantity="demand",
    story="The leader opens its facilities on an empty market. The follower sees them, and opens its own so as to take "
    "as much demand as it can. Every client then goes to the nearest facility. The leader looks for the places "
    "that leave it the most after that reply.",
    formulation=r"""
The leader picks $p$ places $X$, and the follower $r$ places $Y$. Client $j$ has weight $w_j$.

$$
\max_{X}\ \min_{Y}\ \sum_{j\,:\ d(j,X)\,\le\,d(j,Y)} w_j
$$

The follower wins client $j$ inside the open disk round it of radius $d(j,X)$. So its best reply is a choice of
$r$ overlaps of disks that cover the most weight.
""",
    tie_rule="A client equally far from both players stays with the leader.",
    reads=lambda scenario: ("clients weight", *(() if _on_plane(scenario) else ("sites status", "distances"))),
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
            "Nudges one facility at a time, lets the follower answer, and accepts ever fewer setbacks as it cools "
            "(simulated annealing). On the plane it aims for clients, the lines between them and their crossings, "
            "where the best positions lie.",
            code=lazy.auto,
            options=NoOptions,
            seconds=3,
        ),
        Method(
            "exact",
            "Proof",
            "On candidate sites, it collects the follower's replies until no plan can beat the best one against "
            "them all. On the plane it handles one facility each, by closing in on the market's deepest point.",
            code=lazy.exact,
            options=NoOptions,
            races=False,
            seconds=60,
            refusal=_provable,
        ),
        Method(
            "alternating",
            "Alternating",
            "The players answer each other in turn, each as if the other would stay put, and the leader's best "
            "turn is kept. It is quick and naive: an answer to the last move is rarely safe from the next.",
            code=lazy.alternating,
            paper=papers.CENTROID,
            options=options.AlternatingOptions,
            seconds=5,
        ),
        Method(
            "clustering",
            "Alternating with clustering",
            "After alternating, each leader facility moves to the point that would be safest if its own clients "
            "were the whole market and faced one follower.",
            code=lazy.clustering,
            paper=papers.CENTROID,
            options=options.AlternatingOptions,
            seconds=5,
            refusal=_plane_only,
        ),
        Method(
            "vns",
            "Variable neighbourhoods (2012)",
            "Shakes up to three facilities, then moves one at a time to its best place nearby, found among the "
            "few points at which the follower's options change.",
            code=lazy.vns,
            paper=papers.CENTROID,
            options=options.PlaneVnsOptions,
            refusal=_plane_only,
        ),
        Method(
            "median",
            "Ignore the rival (p-median)",
            "The classical plan: make the clients' total travel as short as local search can, with no thought for "
            "the follower, who then answers it. It is here for comparison.",
            code=lazy.median,
            races=False,
            options=options.RestartOptions,
        ),
    ),
)
