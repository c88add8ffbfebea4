"""Exploring, presenting and teaching, as their users go through them."""

import pytest
from playwright.sync_api import expect


def test_explore(arrive):
    user = arrive("?sample=builders")
    user.press("Pin")
    user.enter("Sites to open", 2)
    user.solve()
    user.sees("2 sites earn")
    user.wait_for_answer()
    user.visit("Explore")
    user.sees("Revenue falls by")
    user.sees("clients changed hands")
    whole = user.ranges(1)
    expect(areas := user.page.locator(".rm-map .nsewdrag")).to_have_count(2)
    user.finds(lambda: len({area.bounding_box()["height"] for area in areas.all()}), 1)
    user.press("Zoom in")
    assert user.ranges(0) == pytest.approx(user.ranges(1))
    assert user.ranges(1) != pytest.approx(whole)

    user.press("Sweep", "radio")
    user.press("Quick", "radio")
    user.press("Run")
    user.sees("To reach 50%")
    user.wait_for_answer()
    user.page.locator(".rm-canvas:not(.rm-map) .point").nth(2).click(force=True)
    user.sees("Sites to open 3")
    table = user.download("Download the table").read_text(encoding="utf-8-sig").splitlines()
    assert [row.partition(",")[0] for row in table] == ["Sites to open", *"12345"]
    user.press("Open this plan")
    user.sees("3 sites earn")

    user.visit("Explore")
    user.sees("To reach 50%")
    user.press("Race the methods", "radio")
    user.enter("Seeds", 50)
    user.press("Run")
    user.sees("The race is on")
    user.press("Cancel")
    user.sees("Cancelled after")
    user.press("Robustness", "radio")
    user.press("Quick", "radio")
    user.press("Run")
    user.sees("over 20 runs")
    assert len(user.download("Download the runs").read_text(encoding="utf-8-sig").splitlines()) == 21


def test_teach(arrive):
    user = arrive("?lesson=beach&sample=five-towns")
    user.page.get_by_text("At one end").click()
    user.sees("The leader keeps 29%")
    user.drag((25, 0), (50, 0))
    user.sees("The leader keeps 52%")
    user.press("Show the explanation")
    user.sees("Not quite")
    user.press("Next lesson")
    user.sees("three equal villages")
    user.press("How it works", "radio")
    expect(user.page.locator(".katex-display").first).to_be_visible()
    user.sees("Davydov")
    user.visit("Plan")
    user.sees("66 clients")

    user.go("?puzzle=pricing&seed=7")
    user.sees("Placed: 0 of 3")
    for site in ("s1", "s2", "s3"):
        user.click(*user.points("sites")[site])
    user.sees("of the solver's result")
    before = user.sentence.inner_text()
    user.enter("Price 1", 33)
    expect(user.sentence).not_to_have_text(before)
    user.click(*user.points("sites")["s4"])
    user.sees("You have placed all 3")
    user.press("Give me a hint")
    user.sees("somewhere in the ring")
    user.page.get_by_text("Reveal the solver's plan").click()
    expect(user.page.get_by_role("columnheader", name="Revenue")).to_be_in_viewport(ratio=0.95)


def test_a_link_names_a_sample_and_a_model_but_never_a_path(arrive):
    user = arrive("?sample=fruit&model=design")
    user.sees("Fruit delivery")
    user.sees("Where to open next?")
    user.go("?sample=../tests/frozen/format-1")
    user.sees("There is no sample called")
