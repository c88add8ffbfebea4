"""The game among clients who split their spending."""

from playwright.sync_api import expect


def surface(user):
    return user.on_map("(plot) => plot.data.find((trace) => trace.type === 'heatmap').z.flat()")


def test_from_the_nearest_rule_to_the_three_side_by_side(arrive):
    user = arrive("?sample=beach")
    user.choose("Clients choose", "All stores, by pull")
    user.sees("needs candidate sites")
    user.press("Build on")
    user.sees("Proved optimal")
    user.go("?sample=chain").choose("Clients choose", "All stores, by pull")
    user.sees("halves at 1 km")
    user.enter("Half at (km)", 0.5)
    user.sees("halves at 0.5 km")
    user.wait_for_answer()
    after = surface(user)
    user.press("Before the reply")
    user.sees("Larder’s share before")
    assert all(early >= late for early, late in zip(surface(user), after, strict=True))
    assert surface(user) != after

    sentence = user.sentence.inner_text()
    user.drag(user.points("facilities")["4"], user.points("sites")["Hillside"])
    user.sees("Scored, not searched")
    expect(user.sentence).not_to_have_text(sentence)
    user.press("Compare the three rules")
    user.sees("If you are unsure")
    expect(user.page.get_by_role("dialog").locator("tbody tr")).to_have_count(3)
