"""From three pins to a story: edited, shown to a room, and sent on."""

import io
import json
import re
import shutil

from PIL import Image
from playwright.sync_api import expect
from pptx import Presentation

MARKUP = "<img src=x onerror=alert(1)> **A** & </script>"
SLIDE = ".rm-current .rm-slide"
FRAME = """({ layout, firstChild }) =>
    [...layout.xaxis.range, ...layout.yaxis.range, firstChild.querySelector(".nsewdrag").getBBox().height]"""


def three_pins(arrive):
    user = arrive("?sample=builders")
    user.press("Pin")
    for count in (2, 3):
        user.enter("Sites to open", count)
        user.sees(f"{count} sites earn")
        user.wait_for_answer()
        user.press("Pin")
    return user


def story_is(user, *titles):
    expect(user.page.locator(".rm-chooser span")).to_have_text(list(titles))
    expect(user.page.locator(".rm-sheet h2")).to_have_text(list(titles))


def shows(user, title):
    expect(user.page.locator(f"{SLIDE} h2")).to_have_text(title)


def test_from_three_pins_to_a_story_that_is_shown_and_sent(arrive, new_tab, tmp_path):
    user = three_pins(arrive)
    page = user.page
    user.visit("Explore")
    user.press("Make it a slide")
    user.sees("In the story")
    user.visit("Present")
    compared = "From “Open 2 stores” to “Open 3 stores”"
    story_is(user, "Open 4 stores", "Open 2 stores", "Open 3 stores", compared, "In sum")
    shows(user, "Open 4 stores")

    page.locator(SLIDE).get_by_role("textbox", name="Title").fill(MARKUP)
    page.locator(SLIDE).get_by_role("textbox", name="Note").click()
    page.keyboard.type(f"Why: {MARKUP}\n")  # key by key: a space must not turn the slide
    page.locator(SLIDE).get_by_role("textbox", name="Note").fill("Far too long. " * 300)
    expect(page.locator(f"{SLIDE} .rm-overfull")).to_have_count(1)
    page.keyboard.press("Escape")
    user.press("Move down")
    user.press("Move down")
    story_is(user, "Open 2 stores", "Open 3 stores", MARKUP, compared, "In sum")
    expect(page.locator(SLIDE)).to_contain_text("Sites to open: 3 → 4")
    rows = page.locator(".rm-rail li")
    rows.nth(3).drag_to(rows.nth(0))
    story_is(user, compared, "Open 2 stores", "Open 3 stores", MARKUP, "In sum")
    user.press(compared)
    user.press("Remove")
    story_is(user, "Open 2 stores", "Open 3 stores", MARKUP, "In sum")
    user.press("Put back")
    story_is(user, compared, "Open 2 stores", "Open 3 stores", MARKUP, "In sum")
    page.locator(".rm-chooser").nth(1).click()
    page.get_by_label("In acts").check()
    shows(user, "The market")
    user.settle()
    page.reload()
    user.sees("1 of 7")

    page.keyboard.press("End")
    shows(user, "In sum")
    page.locator(".rm-deck").get_by_role("button", name="Present").click()
    page.wait_for_function("document.fullscreenElement")
    shows(user, compared)
    user.finds(lambda: page.locator(SLIDE).bounding_box()["height"] > 0.99 * page.viewport_size["height"], True)
    for key in ["Space", "PageDown", "ArrowRight", "PageUp", "ArrowDown", "ArrowLeft"] * 2 + ["Space"]:
        page.keyboard.press(key)
    shows(user, MARKUP)
    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")

    reader = new_tab()
    reader.page.goto(shutil.copy(user.download("HTML"), tmp_path / "story.html").as_uri())
    expect(reader.page.locator(".rm-plot .nsewdrag")).to_have_count(7)
    reader.sees(f"Why: {MARKUP}")
    assert reader.page.locator("img, .xgrid").count() == 0
    frames = [plot.evaluate(FRAME) for plot in reader.page.locator(".rm-1-pictures .rm-plot").all()]
    assert frames == [frames[0]] * 5
    assert len(re.findall(rb"/Type /Page\b", reader.page.pdf(prefer_css_page_size=True))) == 7

    deck = Presentation(user.download("PowerPoint"))
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles == reader.page.locator(".rm-sheet h2").all_text_contents()
    assert f"Why: {MARKUP}" in [shape.text for shape in deck.slides[5].shapes if shape.has_text_frame]
    (table,) = (shape.table for shape in deck.slides[6].shapes if shape.has_table)
    assert [row.cells[1].text for row in table.rows] == ["Plan", "Open 2 stores", "Open 3 stores", MARKUP]
    pictures = [shape.image.blob for slide in deck.slides for shape in slide.shapes if hasattr(shape, "image")]
    assert len(set(pictures)) == 7
    assert all(Image.open(io.BytesIO(picture)).getcolors(100) is None for picture in pictures)  # none is blank
    user.misses("Drawing picture")

    reader.page.get_by_role("button", name="Present").click()
    reader.page.keyboard.press("End")
    shows(reader, "In sum")
    reader.page.get_by_role("button", name="Leave full screen").dispatch_event("click")
    reader.page.wait_for_function("!document.fullscreenElement")

    user.visit("Plan")
    saved = json.loads(user.download("Save").read_text(encoding="utf-8"))
    assert [pin.get("note") for pin in saved["pinned"]] == [None, None, None, f"Why: {MARKUP}"]
