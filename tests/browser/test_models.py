"""What each model adds to the main page."""

import re

from playwright.sync_api import expect


def test_pricing_by_hand_and_policies_side_by_side(user):
    user.open_sample("builders")
    user.sees("Proved optimal")
    best = user.sentence.inner_text()
    user.click(*user.points("facilities")["0"])
    user.sees("All our sites")
    user.enter("Price", 5)
    user.sees("Scored, not searched")
    expect(user.sentence).not_to_have_text(best)
    user.press("Close it")
    user.sees("3 sites earn")
    user.press("+ New store", "radio")
    user.click(*next(iter(user.points("sites").values())))
    user.sees("4 sites earn")
    user.press("Search on from here")
    user.wait_for_answer()
    expect(user.sentence).to_have_text(best)
    user.press("Compare the three policies")
    expect(user.page.get_by_role("dialog").locator(".rm-sentence")).to_have_count(3)


def test_a_scenario_without_budgets_is_mended_in_one_click(user):
    user.choose("Question", "What to charge?")
    user.press("Give them a budget of")
    user.sees("2 sites earn")


def test_design_follows_its_settings_and_is_edited_by_hand(arrive):
    user = arrive("?sample=grocery")
    user.sees("Budget: 9 M€ of 9 M€ spent")
    user.enter("Our budget (M€)", 5)
    user.sees("Budget: 5 M€ of 5 M€ spent")
    user.wait_for_answer()
    user.click(*user.points("facilities")["0"])
    user.choose("Design", "hyper")
    user.sees("“Our budget” (budget) is 5")
    user.press("Close it")
    user.sees("Scored, not searched")
    user.answer_only_when_asked()
    user.drag(user.points("rivals")["Westway"], (5, 7.5))
    user.press("Score this plan")
    user.misses("Out of date")


def test_routing_by_hand(arrive):
    user = arrive("?sample=fruit")
    user.sees("1 of them loses money")
    best = user.sentence.inner_text()
    user.drag(user.points("plant")["plant"], (70, 45))
    user.sees("Scored, not searched")
    expect(user.sentence).not_to_have_text(best)
    user.press("Undo")
    depot = user.points("facilities")["0"]
    other = next(place for name, place in user.points("sites").items() if name in ("s1", "s2", "s3"))
    user.drag(depot, other)
    assert user.points("facilities")["0"] == other
    user.click(*other)
    user.enter("Price", 0)
    user.sees("2 of them lose money")
    user.press("Done")
    user.press("Each zone's curves and accounts")
    expect(user.page.get_by_role("dialog").locator(".js-plotly-plot")).to_have_count(12)


def test_a_zone_goes_from_a_curve_to_fixed_quantities_and_back(arrive):
    def choose_demand(kind):
        grid = user.page.get_by_test_id("stDataFrame")
        grid.evaluate("(grid) => grid.scrollIntoView({block: 'center'})")
        user.page.wait_for_timeout(500)
        for x in (120, 330):  # the first click may only give the grid the focus
            grid.click(position={"x": x, "y": 52}, delay=60)
            user.page.wait_for_timeout(400)
        user.page.keyboard.press("Enter", delay=60)
        user.page.get_by_role("option", name=kind).click()
        user.sees("Out of date")
        user.solve()
        user.sees("Best search, with seed")
        user.misses("Out of date")
        user.wait_for_answer()

    user = arrive("?sample=fruit")
    user.answer_only_when_asked()
    user.press("Zones and plant", "radio")
    choose_demand("fixed")
    user.sees(re.compile(r"Old Town\s*costs"))
    user.press("Each zone's curves and accounts")
    expect(user.page.get_by_role("dialog").locator(".js-plotly-plot")).to_have_count(10)
    user.page.keyboard.press("Escape")
    choose_demand("quadratic")
    user.sees("the demand curve of zone Old Town")


def test_zones_by_lasso_and_automatically(user):
    user.choose("Question", "How to deliver?")
    user.press("Make zones")
    user.press("Group nearby clients")
    user.press("Make zones")
    user.sees("Area 3")
    user.press("Lasso", "radio")
    user.drag((50, 50), (75, 50), (75, 80), (50, 80))
    user.sees("Area 4")
    user.sees("There is no plant")
    user.press("Make up what is missing")
    user.sees("Invented by Rivalmap")
    user.sees("4 vans drive")
    user.press("Try demand curves")
    user.solve()
    user.sees("zones make")


def test_the_price_of_ignoring_the_rival(user):
    user.press("The price of ignoring the rival")
    user.sees("ignoring it costs")
    expect(user.page.get_by_role("dialog").locator(".rm-map")).to_have_count(2)
