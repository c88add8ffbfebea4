"""The analyst's questions about a chain that has stores already."""

import re
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.market.generators import generate
from tests.markets import apart, xy

TOWN = generate("uniform", clients=60, sites=16, seed=3)
OURS, THEIRS = ("s1", "s2", "s3"), ("s4", "s5", "s6", "s7", "s8")
WEIGHT = np.array([client.weight for client in TOWN.clients])
ROADS = dict(
    zip((site.id for site in TOWN.sites), (1.3 * apart(xy(TOWN.sites), xy(TOWN.clients))).round(3), strict=True)
)
FREE = [site for site in ROADS if site not in OURS + THEIRS]


def nearest(sites):
    return np.min([ROADS[site] for site in sites], axis=0)


def held(ours, theirs):
    return WEIGHT @ (nearest(ours) <= nearest(theirs))


def figure(user, label):
    user.settle()
    return float(
        user.page.locator(".rm-figures > div").filter(has_text=label).locator("b").inner_text().replace(",", "")
    )


def write_tables(folder):
    tables = {
        "Clients": ["id,x,y,population", *(f"{own.id},{own.x},{own.y},{own.weight}" for own in TOWN.clients)],
        "Sites": ["id,x,y", *(f"{own.id},{own.x},{own.y}" for own in TOWN.sites)],
        "Distances": [
            ",".join(["", *(own.id for own in TOWN.clients)]),
            *(",".join([site, *map(str, row)]) for site, row in ROADS.items()),
        ],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))
    return {name: folder / f"{name}.csv" for name in tables}


def test_where_do_the_next_two_go_and_what_if_the_rival_responds(user, tmp_path):
    user.visit("Data")
    for name, path in write_tables(tmp_path).items():
        user.upload(name, path)
    expect(user.page.get_by_role("status").filter(has_text="Which unit")).to_be_visible()
    user.press("Use these data")
    user.sees("60 clients, 16 sites")
    for tool, sites in (("+ Our store", OURS), ("+ Rival", THEIRS)):
        user.press(tool, "radio")
        for site in sites:
            user.click(*user.points("sites")[site])
    user.sees("3 stores, 8 sites, 5 rivals")
    user.enter("Follower opens", 0)
    user.choose("Where they may build", "Anywhere")
    user.solve()
    user.sees("This answer passes over the table of distances")
    user.page.locator('[class*="st-key-remedy-caveat"] button').first.click()
    user.sees("Proved optimal")

    new = max(combinations(FREE, 2), key=lambda pair: held(OURS + pair, THEIRS))
    today, best = held(OURS, THEIRS), held(OURS + new, THEIRS)
    kept = WEIGHT @ (nearest(OURS) <= nearest(new + THEIRS))
    share = (today - kept) / (best - kept)
    user.sees(f"Two new stores add {best - today:,.0f}; {share:.0%} of their sales come from your own.")
    assert (figure(user, "Today"), figure(user, "From our own")) == (today, today - kept)

    user.enter("Follower opens", 1)
    user.solve()
    user.sees("Proved optimal")
    after = max(min(held(OURS + pair, (*THEIRS, reply)) for reply in FREE) for pair in combinations(FREE, 2))
    idle = min(held(OURS, (*THEIRS, reply)) for reply in FREE)
    assert figure(user, "With this plan") == after < best
    assert re.search(rf"\b({idle:,.0f}|{today - idle:,.0f})\b", user.sentence.inner_text())

    user.press("Today", "radio")
    user.sees(f"Today your three stores have {today:,.0f}")
    user.visit("Explore")
    expect(user.page.get_by_role("combobox", name="Before")).to_have_value("Before: Today")
    user.sees(f"rises by {after - today:,.0f}")


def test_which_store_to_close(arrive, tmp_path):
    user = arrive("?sample=chain&model=design")
    user.enter("Sites to open", 0)
    user.enter("Stores to close", 1)
    user.solve()
    user.sees("Closing")
    user.wait_for_answer()
    market = engine.load(user.download("Save"))
    stores = {site.id: site for site in market.standing}
    without = {
        name: engine.evaluate(
            market, {"model": "design", "facilities": [{"site": own} for own in stores if own != name]}
        )
        for name in stores
    }
    best, *_, worst = sorted(without, key=lambda name: -without[name].objective)
    user.sees(f"Closing {best} loses")

    user.click(stores[best].x, stores[best].y)
    user.press("Keep it open")
    user.sees("Today Larder’s three stores")
    user.click(stores[worst].x, stores[worst].y)
    user.press("Close it")
    user.sees(f"Closing {worst} loses")
    assert figure(user, "With this plan") == pytest.approx(without[worst].objective, abs=1)

    user.drag((stores[best].x, stores[best].y), user.points("sites")["Docks"])
    user.sees("Opening one store and closing")
    user.enter("Stores to close", 7)
    user.sees("“Stores to close” (close) is 7, but the number of our standing stores is 3")
