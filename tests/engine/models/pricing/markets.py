"""Small chains with every setting at once, and their optima by enumeration with none of the model's code."""

from itertools import combinations, product

import numpy as np

from engine.models.pricing.opening import open_with_a_plan
from tests.markets import scenario

MOST_BUDGET = 12


def chain(seed, policy="mill", clients=8, sites=4):
    """Tenths for odd seeds, and whole numbers with many ties for even ones. Some pairs are unreachable."""
    rng = np.random.default_rng(seed)

    def draw(most, *shape):
        return (rng.random(shape) * most).round(seed % 2)

    def table(height):
        return [[None if rng.random() < 0.15 else far for far in row] for row in draw(7, height, clients).tolist()]

    status = rng.choice(["candidate", "existing", "required", "forbidden"], sites, p=[0.5, 0.35, 0.08, 0.07]).tolist()
    standing, required = status.count("existing"), status.count("required")
    close, goal = int(rng.integers(standing + 1)), "profit" if rng.random() < 0.8 else "revenue"
    p = int(rng.integers(required, required + status.count("candidate") + 1))
    if (p == 0 and close == standing) or (goal == "profit" and rng.random() < 0.4):
        p, goal = None, "profit"
    priced, most_rent = rng.random() < 0.5, rng.choice([5, 25, 90])
    settings = {"p": p, "close": close, "goal": goal, "policy": policy, "unit_cost": float(draw(3))}
    settings |= {"price_step": float(rng.choice([1, 1.5, 2, 0.9])), "transport_rate": float(rng.choice([1, 1, 1, 0]))}
    return scenario(
        clients=[
            {"id": f"c{j}", "budget": float(draw(MOST_BUDGET - 4) + 4), "weight": float(draw(4))}
            for j in range(clients)
        ],
        sites=[
            {"id": f"s{i}", "status": own, "fixed_cost": float(draw(most_rent))}
            | ({"price": float(draw(8))} if priced and own == "existing" else {})
            for i, own in enumerate(status)
        ],
        rivals=[{"id": "r", "price": float(draw(5) + 4)}],
        distances=table(sites),
        rival_distances=table(1),
        models={"pricing": settings},
    )


def values(case, rows, prices):
    """What the sites in `rows` earn at each row of `prices`."""
    settings, rows = case.settings("pricing"), list(rows)

    def travel(table):
        return np.where(np.isfinite(table), settings.transport_rate * np.nan_to_num(table, posinf=0), np.inf)

    elsewhere = case.rivals[0].price + travel(case.rival_distances.values)[0]
    budget, trip = (
        np.minimum([client.budget for client in case.clients], elsewhere),
        travel(case.distances.values[rows]),
    )
    profit = settings.goal == "profit"
    cost, rent = profit * settings.unit_cost, profit * sum(case.sites[row].fixed_cost for row in rows)
    if settings.policy == "discriminatory":
        margin = (budget - trip.min(axis=0, initial=np.inf) - cost).clip(min=0)[None]
    else:
        price = np.array(prices, dtype=float).reshape(len(prices), len(rows), 1)
        payment = price + trip
        chosen = payment <= np.minimum(payment.min(axis=1, initial=np.inf, keepdims=True), budget) + 1e-8
        margin = (price * chosen).max(axis=1, initial=0) - cost * chosen.any(axis=1)
    return margin @ [client.weight for client in case.clients] - rent


def best_at(case, rows):
    settings = case.settings("pricing")
    ladder = np.arange(0, MOST_BUDGET + 1.5 * settings.price_step, settings.price_step)
    if settings.policy == "mill":
        return values(case, rows, list(product(ladder, repeat=len(rows)))).max()
    return values(case, rows, [[price] * len(rows) for price in ladder]).max()


def best_by_enumeration(case):
    settings, status = case.settings("pricing"), [site.status for site in case.sites]

    def allowed(rows):
        own = [status[row] for row in rows]
        return (
            own.count("existing") == status.count("existing") - settings.close
            and settings.p in (None, len(own) - own.count("existing"))
            and (own.count("required"), own.count("forbidden")) == (status.count("required"), 0)
        )

    choices = (rows for count in range(len(status) + 1) for rows in combinations(range(len(status)), count))
    return max(best_at(case, rows) for rows in choices if allowed(rows))


def first_plan_only(problem, search, _iterations):
    """In place of the search, so that the proof has to find the best plan itself."""
    open_with_a_plan(problem, search, np.random.default_rng(search.seed))
