"""What each model adds to the main page."""

from playwright.sync_api import expect


def test_pricing_by_hand_and_policies_side_by_side(user):
    user.open_sample("builders")
    user.sees("Proved optimal")
    best = user.sentence.inner_text()
    user.click(*user.points("facilities")["0"])
    user.sees("All our sites")
    user.enter("Price", 5)
    user.sees("Placed by hand")
    assert user.sentence.inner_text() != best
    user.press("Close it")
    user.sees("3 sites earn")
    user.press("+ Open", "radio")
    user.click(*next(iter(user.points("sites").values())))
    user.sees("4 sites earn")
    user.press("Search on from here")
    user.wait_for_answer()
    expect(user.sentence).to_have_text(best)
    user.press("Compare the three policies")
    expect(user.page.get_by_role("dialog").locator(".rm-sentence")).to_have_count(3)


def test_a_scenario_without_budgets_is_mended_in_one_click(user):
    user.choose("Model", "Location and price")
    user.solve()
    user.press("Give them a budget of")
    user.sees("2 sites earn")


def test_design_follows_its_settings_and_is_edited_by_hand(user):
    user.open_sample("grocery")
    user.sees("Budget: 9 of 9 spent")
    user.enter("Budget", 5)
    user.sees("Budget: 5 of 5 spent")
    user.wait_for_answer()
    user.click(*user.points("facilities")["0"])
    user.choose("Design", "hyper")
    user.sees("but the budget is 5")
    user.press("Close it")
    user.sees("Placed by hand")
    user.drag(user.points("rivals")["Westway"], (5, 7.5))
    user.press("Score this plan")
    user.misses("Out of date")
