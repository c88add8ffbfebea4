"""beta from the sales of standing stores: sales = scale × the demand that a store's pull wins, by least squares."""

from collections.abc import Callable

import numpy as np

from engine.basics.arrays import Floats
from engine.basics.wording import counted, number, percent
from engine.errors import InputError, some_of
from engine.market import Market
from engine.market.open_stores import open_stores
from engine.market.pull import Pull
from engine.scenario import Scenario
from engine.settings import Decay
from engine.studies.fitting.record import Comparison, Estimate, Fit

FEWEST_STORES, FEW_STORES = 3, 6
# The misfit may have several dips, so it is scanned: from a pull that grows with distance to all but the nearest rule.
# The values are beta × the usual spread of a client's remoteness from the stores.
STEEPNESS = np.sinh(np.linspace(-1.8, 4.5, 64))
FINE_STEPS = 4000


def fit_sales(scenario: Scenario, gamma: float, decay: Decay) -> Fit:
    from scipy.optimize import minimize_scalar
    from scipy.special import stdtrit

    rows = [row for row, site in enumerate(scenario.standing) if site.sales is not None]
    names, sales = [scenario.standing[row].id for row in rows], np.array([scenario.standing[row].sales for row in rows])
    _require_enough(scenario, sales)
    demand_at, spread = _demand(scenario, Pull(decay, gamma=gamma), rows)
    betas = STEEPNESS / spread
    scan = np.array([demand_at(beta) for beta in betas])
    if idle := [name for name, sold, won in zip(names, sales, scan.T, strict=True) if sold and not won.any()]:
        raise InputError(
            f"{some_of(idle)} has sales, but pulls no demand: its attractiveness is 0, or nobody can reach it."
        )
    misfits = _misfit(scan, sales)
    at = _dip(scan, misfits, sales)
    close_in = {"bounds": betas[[at - 1, at + 1]], "options": {"xatol": 1e-9 / spread}}
    beta = float(minimize_scalar(lambda beta: _misfit(demand_at(beta), sales), **close_in).x)

    demand, nudge = demand_at(beta), 1e-5 / spread
    scale, misfit, freedom = float(_scale(demand, sales)), float(_misfit(demand, sales)), len(rows) - 2
    slope = scale * (demand_at(beta + nudge) - demand_at(beta - nudge)) / (2 * nudge)
    scatter, reach = max(misfit / freedom, 1e-12 * float(sales @ sales)), float(stdtrit(freedom, 0.975))
    error = float(np.sqrt(scatter / _misfit(demand, slope)))  # only the part of the slope that no scale can mimic
    left_out = _left_out(betas, scan, sales)
    miss, naive = (
        float(np.abs(guess - sales).sum() / sales.sum())
        for guess in (left_out, (sales.sum() - sales) / (len(rows) - 1))
    )
    plausible = betas[misfits <= misfit + reach**2 * scatter]
    loose = bool(len(plausible) and (plausible[0] <= 0 or plausible[-1] == betas[-1]))
    compared = Comparison(names, [], sales, scale * demand)
    return Fit(
        source="sales",
        decay=decay,
        beta=Estimate(beta, error, reach * error),
        gamma=None,
        usable={"decay": decay, "beta": beta, "gamma": gamma} if beta >= 0 else {},
        points=compared,
        by_store=compared,
        deviance=misfit,
        scatter=scatter * (reach / 1.96) ** 2,  # few stores leave the scatter itself in doubt
        quality={"scale": scale, "gamma_held": gamma, "left_out_error": miss, "average_error": naive},
        caveats=tuple(_caveats(scenario, len(rows), miss, naive, loose=loose)),
        notes=(
            f"gamma is not fitted to sales: it is held at {number(gamma)}. A unit of demand brings in {number(scale)}.",
        ),
        left_out=left_out,
    )


def _require_enough(scenario: Scenario, sales: Floats) -> None:
    if len(sales) < FEWEST_STORES:
        raise InputError(
            f"Fitting to sales needs those of at least {FEWEST_STORES} standing stores: two to find beta and a scale, "
            f"and one to check them. The scenario has {counted(len(scenario.standing), 'standing store')}, "
            f"{len(sales) or 'none'} with sales. Add sales to the sites, or give a table of visits (--visits F)."
        )
    if not sales.any():
        raise InputError("The sales of every standing store are 0, so there is nothing to fit.")


def _demand(scenario: Scenario, pull: Pull, rows: list[int]) -> tuple[Callable[[float], Floats], float]:
    """What the stores in `rows` win at any beta, also below 0, and the usual spread of a client's remoteness."""
    stores, weight = open_stores(scenario), Market(scenario).weight
    size = pull._replace(beta=0).log(stores.attractiveness, stores.distance)
    served = np.isfinite(size).any(axis=0) & (weight > 0)
    size, weight = size[:, served], weight[served]
    pulls = np.isfinite(size)
    remoteness = pull.remoteness(np.where(pulls, stores.distance[:, served], 0))
    spreads = remoteness.std(axis=0, where=pulls)
    if not (spreads > 1e-9 * remoteness.max(initial=0)).any():
        raise InputError("beta cannot be told: no client with any demand has a choice of a nearer and a farther store.")

    def demand_at(beta: float) -> Floats:
        utility = size - beta * remoteness
        relative = np.exp(utility - utility.max(axis=0))
        return relative[rows] @ (weight / relative.sum(axis=0))

    return demand_at, float(np.average(spreads, weights=weight))


def _scale(demand: Floats, sales: Floats) -> Floats:
    """The best for each row of demand."""
    return demand @ sales / np.maximum(np.square(demand).sum(axis=-1), np.finfo(float).tiny)


def _misfit(demand: Floats, sales: Floats) -> Floats:
    return np.square(sales - _scale(demand, sales)[..., None] * demand).sum(axis=-1)


def _dip(scan: Floats, misfits: Floats, sales: Floats) -> int:
    """Where the misfit is least, if the sales do single out a place."""
    tolerance, at = 1e-12 * float(sales @ sales), int(misfits.argmin())
    if np.ptp(misfits) <= tolerance or _misfit(scan, scan[at]).max() <= 1e-12 * (scan[at] @ scan[at]):
        raise InputError("beta cannot be told: at any value, these stores would sell in the same proportions.")
    if misfits[-1] <= misfits[at] + tolerance:
        raise InputError(
            "beta cannot be told: the larger it is, the better the sales fit, as if every client went to the nearest "
            "store. Check the stores' attractiveness and the clients' weights."
        )
    if misfits[0] <= misfits[at] + tolerance:
        raise InputError(
            "beta cannot be told: the sales fit best if clients seek out the farthest stores. Check the sales, and "
            "the stores' attractiveness."
        )
    return at


def _left_out(betas: Floats, scan: Floats, sales: Floats) -> Floats:
    """Each store's sales at the beta and scale that suit the others. The store itself still competes."""
    from scipy.interpolate import CubicSpline

    steps = np.arange(len(betas))
    demand = CubicSpline(steps, scan)(np.linspace(np.searchsorted(betas, 0) - 1, steps[-1], FINE_STEPS))
    products, squares = demand * sales, np.square(demand)
    products, squares = (own.sum(axis=1, keepdims=True) - own for own in (products, squares))
    scales = np.divide(products, squares, out=np.zeros_like(squares), where=squares > 0)
    explained = scales * products
    # Two stores can be met exactly at more than one beta. Of equal peaks, the gentlest is taken.
    peaks = (explained >= (1 - 1e-6) * explained.max(axis=0)) & (np.diff(explained, axis=0, append=-np.inf) <= 0)
    return (scales * demand)[peaks.argmax(axis=0), np.arange(len(sales))]


def _caveats(scenario: Scenario, stores: int, miss: float, naive: float, *, loose: bool) -> list[str]:
    caveats = []
    if loose:
        caveats.append("These sales hardly pin beta down: a very different value fits them almost as well.")
    if miss >= naive:
        caveats.append(
            f"A store that is left out is predicted no better than by the others' average, which is off by "
            f"{percent(naive, 1)}. Do not rely on this fit."
        )
    if stores < FEW_STORES:
        caveats.append(f"{stores} stores are few to fit to. Visits would tell much more.")
    if scenario.settings("design").elasticity is not None:
        caveats.append("The fit passes over the elasticity: it takes all demand as spent.")
    return caveats
