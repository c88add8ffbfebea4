"""What surrounds the game where clients choose by pull: refusals, caveats, trade areas and stresses."""

import numpy as np
import pytest
import shapely

import engine
from engine import catalog
from engine.market import edits
from engine.market.generators import generate
from tests.markets import apart, rows, scenario, xy

MODEL = catalog.model("centroid")


def town(**settings):
    market = generate("uniform", 20, 12, 2)
    market = edits.update(
        market, "sites", {site.id: {"attractiveness": 2 + n % 4} for n, site in enumerate(market.sites)}
    )
    market = edits.update(market, "rivals", {rival.id: {"attractiveness": 3} for rival in market.rivals})
    usual = {"space": "sites", "choice": "proportional", "with_rivals": True, "p": 3, "r": 2}
    return market.with_settings("centroid", usual | settings)


def quick(case, method="auto"):
    return engine.solve(case, "centroid", method, iterations=1, cores=1)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (town(loyalty=1), "passes over “Loyalty”"),
        (town(choice="nearest", beta=2), "“Distance decay” (beta) and the stores' sizes"),
        (town(choice="strongest", r=3), "no plan keeps more than half"),
        (town(beta=0), "no difference where a store is"),
        (town(gamma=0), "all stores pull alike"),
        (
            edits.update(town(), "rivals", {"r1": {"attractiveness": 1}, "r2": {"attractiveness": 1}}).replace(
                sites=[site.model_copy(update={"attractiveness": 900.0}) for site in town().sites]
            ),
            "2 rivals (r1, r2) is the default of 1",
        ),
    ],
)
def test_a_caveat_names_its_cause_and_its_remedy_removes_it(case, words):
    (caveat,) = MODEL.caveats(case)
    assert words in caveat.text
    assert all(note.startswith("Invented") for note in quick(case.replace(**caveat.remedy.changes)).notes)


def test_sizes_alone_are_no_caveat_and_are_read_only_under_pull():
    for choice in ("nearest", "proportional"):
        case = town(choice=choice)
        assert MODEL.caveats(case) == []
        for layer, name in (("sites", "s1"), ("rivals", "r1")):
            resized = edits.update(case, layer, {name: {"attractiveness": 9}})
            assert (MODEL.fingerprint(resized) == MODEL.fingerprint(case)) == (choice == "nearest")


@pytest.mark.parametrize("method", ["vns", "clustering"])
def test_methods_that_need_the_nearest_rule_say_so(method):
    with pytest.raises(engine.InputError, match=r"nearest store.*“All stores, by pull”. Use auto"):
        quick(town(), method)


def onto_sites(case):
    with pytest.raises(engine.InputError, match=r"needs candidate sites.*“Anywhere”") as refusal:
        quick(case.with_settings("centroid", {"space": "plane"}))
    return case.replace(**refusal.value.remedy.changes)


def test_the_plane_is_refused_in_favour_of_the_sites():
    assert onto_sites(town()) == town()


@pytest.mark.parametrize("coordinates", ["plane", "lonlat"])
@pytest.mark.parametrize("points", [[(0, 0), (9, 4), (3, 2)], [(0, 5), (9, 5)], [(1, 1)]])
def test_with_few_sites_a_grid_of_typical_ones_is_laid(points, coordinates):
    sites = rows("g", [(1, 1), (2, 2)], attractiveness=[400, 600], status=["existing", "candidate"])
    case = scenario(clients=rows("c", points), sites=sites, coordinates=coordinates)
    gridded = onto_sites(case.with_settings("centroid", {"choice": "strongest", "p": 3, "beta": 2}))
    grid = gridded.sites[2:]
    assert gridded.sites[:2] == case.sites
    assert 40 < len({(site.x, site.y) for site in grid}) == len(grid) < 80
    assert {site.attractiveness for site in grid} == {500}
    assert gridded.settings("centroid").beta == 2
    assert f"Invented by Rivalmap: the position and attractiveness of {len(grid)} sites." in quick(gridded).notes


@pytest.mark.parametrize("settings", [{}, {"choice": "strongest", "r": 3, "beta": 3}, {"gamma": 0}, {"beta": 0}])
def test_a_trade_area_is_where_its_store_pulls_hardest(settings):
    case = town(**settings)
    result, own = quick(case), case.settings("centroid")
    sites, regions = {site.id: site for site in case.sites}, MODEL.regions(case, result)
    stores = [*(sites[f.site] for f in result.facilities), *case.rivals, *(sites[f.site] for f in result.follower)]
    sizes, points = np.array([store.attractiveness for store in stores]), xy(case.clients)
    strongest = (sizes[:, None] ** own.gamma / (apart(xy(stores), points) + 1) ** own.beta).argmax(axis=0)
    assert all(
        regions[row].shape.distance(point) < 0.1 for row, point in zip(strongest, shapely.points(points), strict=True)
    )
    shapes = [region.shape for region in regions]
    assert sum(shape.area for shape in shapes) == pytest.approx(shapely.union_all(shapes).convex_hull.area, rel=1e-3)


def test_a_plan_is_tested_against_sizes_and_decay_and_has_no_knife_edge():
    case = town(loyalty=1)
    result = quick(case)
    titles = {assumption.title for assumption in MODEL.stresses.assumptions(case, result)}
    assert {"Rivals' sizes", "Distance decay"} <= titles
    assert "Loyalty" not in titles
    assert (MODEL.stresses.nudge(case, result), MODEL.stresses.cure(case)) == (None, None)


def test_a_steep_decay_is_the_nearest_rule():
    steep, nearest = (
        town(gamma=0, decay="exponential", beta=1e9, share_sites=False, choice=rule)
        for rule in ("proportional", "nearest")
    )
    proofs = [engine.solve(case, "centroid", "exact") for case in (steep, nearest)]
    assert [proof.status for proof in proofs] == ["optimal", "optimal"]
    assert proofs[0].objective == pytest.approx(proofs[1].objective)
