"""The papers' linearised model, on HiGHS.

Their rule that a client pays no more than it would at site k is applied to open k only: as printed, one
closed site forbids every sale. Pairs in which the client cannot afford the trip are left out.
"""

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError
from engine.models.model import NoOptions
from engine.models.pricing.buyers import MILL, step_up
from engine.models.pricing.opening import open_with_a_plan
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.revenue import NO_SLOT, new_till, polish, prices_for
from engine.search import Search
from engine.search.milp import SOLVER_TOLERANCE, Program, reconciled

MOST_PAIRS = 100_000
# Beside a ceiling so many times the usual one, the others drown in HiGHS's tolerances, and its bound is void.
WIDEST_RANGE = 1e6


def run(problem: PricingProblem, search: Search[Offers], _options: NoOptions) -> None:
    buyers, siting = problem.buyers, problem.siting
    if len(buyers.client) > MOST_PAIRS:
        raise InputError(
            f"milp would need {len(buyers.client):,} pairs of a site and a client, and takes at most "
            f"{MOST_PAIRS:,}. Use auto or exact."
        )
    open_with_a_plan(problem, search, search.lane().rng)
    if not len(buyers.client):
        return
    site = np.repeat(np.arange(len(buyers.idle)), np.diff(buyers.start))
    client, pair = buyers.client.astype(int), np.arange(len(site))
    # HiGHS's tolerances are absolute, so prices and weights are brought to about 100 and 1.
    money, mass = buyers.limit.max() / 100, buyers.weight.mean()
    limit = buyers.limit / money

    program = Program()
    rent, cost = buyers.rent / (money * mass), buyers.cost / money
    opened = program.variables(len(rent), gain=-rent, low=siting.required, high=siting.allowed, whole=True)
    served = program.variables(len(pair), gain=-cost * buyers.weight[client] / mass, whole=True)
    paid = program.variables(len(pair), gain=buyers.weight[client] / mass, high=limit)  # price × served
    for pool, count in ((~siting.standing, siting.p), (siting.standing, siting.kept)):
        if count is not None:
            program.constrain((0, opened[pool], 1), low=count, high=count)
    program.constrain((client, served, 1), high=1)
    program.constrain((pair, served, 1), (pair, opened[site], -1), high=0)
    program.constrain((pair, paid, 1), (pair, served, -limit), high=0)
    if problem.policy != "discriminatory":
        mill = problem.policy == "mill"
        top = step_up(buyers.limit.max(), buyers.step) / money
        dearest = (
            np.array([step_up(most, buyers.step) for most in buyers.limit[buyers.start[site]]]) / money if mill else top
        )
        prices = program.variables(len(rent), low=min(buyers.lowest / money, top), high=top)
        price = prices[site * mill]
        if buyers.step:
            steps, each = program.variables(len(rent), high=np.inf, whole=True), np.arange(len(rent))
            program.constrain((each, prices, money / buyers.step), (each, steps, -1), low=0, high=0)
        surplus = program.variables(len(buyers.weight), high=limit.max())
        program.constrain((pair, paid, 1), (pair, price, -1), high=0)
        program.constrain((pair, paid, 1), (pair, price, -1), (pair, served, -dearest), low=-dearest)
        everyone = np.arange(len(surplus))
        program.constrain((everyone, surplus, 1), (client, served, -limit), (client, paid, 1), low=0, high=0)
        program.constrain((pair, surplus[client], 1), (pair, price, 1), (pair, opened[site], -limit), low=0)

    def offer(values: Floats) -> None:
        """The solver's prices may miss a tie by its tolerance, so work them out again from its assignment."""
        offers = Offers(sites := np.flatnonzero(values[opened] > 0.5), np.zeros(len(sites)))
        if buyers.policy == MILL:
            slot_of, sold = np.full(len(buyers.weight), NO_SLOT), values[served] > 0.5
            slot_of[client[sold]] = np.searchsorted(sites, site[sold])
            prices_for(buyers, sites, slot_of, offers.price)
        search.offer(polish(buyers, *offers, new_till(buyers)), offers, "A plan from HiGHS")

    trusted = limit.max() <= WIDEST_RANGE * np.quantile(limit, 0.25, method="lower")

    def tighten(bound: float) -> None:
        assert search.best
        if trusted:
            search.tighten(reconciled(bound * money * mass, search.best.value, money * mass))

    with program:
        solved = program.solve(search, offer, lambda bound: tighten(bound + SOLVER_TOLERANCE * abs(bound)))
    if solved.values is not None:
        offer(solved.values)
    tighten(solved.bound)
