"""The catalog's rows for zone pricing with routing."""

from collections import Counter
from collections.abc import Callable

from engine.catalog import options, papers
from engine.catalog.entries import Method, Model
from engine.scenario import Scenario


def _one_vehicle(most_clients: int | None = None) -> Callable[[Scenario], str]:
    def refusal(scenario: Scenario) -> str:
        if scenario.settings("routing").vehicle_capacity:
            return "This method plans one tour in each zone. With a vehicle capacity, use auto (Best search)."
        largest = max(Counter(client.zone for client in scenario.clients if client.zone).values(), default=0)
        if most_clients and largest > most_clients:
            return f"This method takes up to {most_clients:,} clients in a zone, and one has {largest:,}. Use auto."
        return ""

    return refusal


def _vns(number: int, title: str, order: str, code: str) -> Method:
    about = (
        "Builds each tour by Clarke and Wright's savings. Each round then moves, exchanges or uncrosses stops, "
        f"using {order}, and tries a random depot at its best price."
    )
    return Method(f"vns-{number}", title, about, code, papers.ROUTING, options.RoundsOptions, 10, _one_vehicle(2000))


def _milp(name: str, title: str, rule: str, most_clients: int) -> Method:
    about = f"Hands the paper's linear model to HiGHS. Revenue is approximated by straight pieces, and {rule}."
    code = f"milp:run_{name}"
    return Method(
        f"milp-{name}", title, about, code, papers.ROUTING, options.PiecewiseOptions, 60, _one_vehicle(most_clients)
    )


ROUTING = Model(
    name="routing",
    title="Zone prices and routes",
    question="What should each zone pay, and how do we deliver to it?",
    objective="Profit",
    reads=lambda _scenario: ("clients", "sites", "zones", "plant"),
    methods=(
        Method(
            "auto",
            "Best search",
            "Untangles each tour with chains of exchanges (Lin-Kernighan and Or-opt), shakes it and untangles it "
            "again, for every depot that could win. With a vehicle capacity, PyVRP finds the routes and the price "
            "is searched with them.",
            code="auto",
            seconds=2,
        ),
        Method(
            "exact",
            "Proof",
            "Solves a linear model in which every client has two links, and forbids each stray loop that appears "
            "until none does (subtour cuts). Stopped early, it says how far from the best its plan can be.",
            code="exact",
            seconds=60,
            refusal=_one_vehicle(),
        ),
        _vns(1, "VNS, one operator (2015)", "one of the four operators at random", "vns:run_one"),
        _vns(2, "VNS, some operators (2015)", "a random number of the four operators", "vns:run_some"),
        _vns(3, "VNS, all operators (2015)", "all four operators in turn", "vns:run_all"),
        _milp("node", "Node model (MILP, 2015)", "numbering the stops rules out stray loops", 300),
        _milp("flow", "Flow model (MILP, 2015)", "a flow from the depot to each client rules out stray loops", 60),
    ),
)
