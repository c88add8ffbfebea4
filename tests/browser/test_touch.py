"""Phones and tablets, with the touch events that a real screen sends."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import MAP

PHONE, TABLET = {"width": 390, "height": 844}, {"width": 820, "height": 1180}


class Hand:
    def __init__(self, user):
        self.user = user
        self.screen = user.page.context.new_cdp_session(user.page)
        self.screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 5})

    def _send(self, kind, fingers):
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
        self.screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def swipe(self, *strokes, steps=4):
        """Each stroke is one finger's first and last pixel. They land one after the other."""
        for count in range(len(strokes)):
            self._send("touchStart", [start for start, _ in strokes[: count + 1]])
        for step in range(1, steps + 1):
            self._send(
                "touchMove",
                [[a + (b - a) * step / steps for a, b in zip(*stroke, strict=True)] for stroke in strokes],
            )
        self._send("touchEnd", [])
        self.user.settle()

    def tap(self, pixel):
        self.swipe((pixel, pixel), steps=0)


def test_fingers_place_drag_zoom_and_scroll(new_tab):
    user = new_tab()
    user.page.set_viewport_size(PHONE)
    hand = Hand(user)
    user.go("?sample=five-towns").answer_only_when_asked()
    whole = user.ranges()

    user.press("+ Client", "radio")
    hand.tap(user.pixel(100, 10))
    assert user.points("clients")["c67"] == pytest.approx([100, 10], abs=1)
    x, y = user.pixel(100, 10)
    hand.swipe(((x + 6, y + 6), user.pixel(8, 25)))  # a finger is never quite on its point
    assert user.points("clients")["c67"] == pytest.approx([8, 25], abs=1)
    assert user.ranges() == pytest.approx(whole)

    clients = user.points("clients")
    (x, y), (other_x, _) = user.pixel(8, 25), user.pixel(38, 25)
    hand.swipe(((x, y), (x + 20, y - 30)), ((other_x, y), (x + 20 + 2 * (other_x - x), y - 30)))
    assert user.pixel(8, 25) == pytest.approx((x + 20, y - 30), abs=3)
    zoomed = user.ranges()
    assert zoomed[1] - zoomed[0] == pytest.approx((whole[1] - whole[0]) / 2, rel=0.05)

    x, y = user.pixel(10, 15)
    hand.swipe(((x, y), (x, y - 150)))
    user.page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 50")
    assert user.ranges() == pytest.approx(zoomed)
    assert user.points("clients") == clients  # though the pinch began on one, and the tool adds them


def test_the_task_the_map_and_the_answer_share_a_small_screen(new_tab):
    user = new_tab()
    main = user.page.get_by_test_id("stMain")

    def together(*task, answered=True):
        answer = (user.sentence, user.page.locator(".rm-figures b").first) if answered else ()
        for size in (TABLET, PHONE):
            user.page.set_viewport_size(size)
            for part in (*task, user.page.locator(MAP), *answer):
                expect(part).to_be_in_viewport(ratio=0.99)
            user.finds(lambda: main.evaluate("(page) => page.scrollWidth <= page.clientWidth"), True)

    user.go("?sample=five-towns")
    together(user.page.get_by_role("heading", name="Five towns"), user.page.get_by_role("button", name="Solve"))

    user.go("?lesson=beach")
    together(user.page.get_by_role("heading", name="Predict"), user.page.get_by_text("At one end"), answered=False)
    user.page.get_by_text("At one end").click()
    together(user.page.get_by_role("heading", name="Try it"))

    user.go("?puzzle=pricing&seed=7").settle()
    Hand(user).tap(user.pixel(*user.points("sites")["s1"]))
    together(user.page.get_by_text("Open 3 facilities"), user.page.get_by_text("Placed: 1 of 3"))
    first, last = (user.page.get_by_role("radio", name=part).bounding_box() for part in ("Lessons", "How it works"))
    assert first["y"] == pytest.approx(last["y"], abs=1)
