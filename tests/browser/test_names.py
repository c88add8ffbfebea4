from itertools import combinations

from playwright.sync_api import expect

from dashboard.report.page import report
from engine.formats.document import parse_document
from engine.formats.files import read_file
from sample_data import samples
from tests.browser.driver import MAP, Visitor

BOXES = """(texts) => texts.map((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    return [text.textContent, left, right, top + 2, bottom - 2];
})"""


def assert_apart(boxes):
    for one, other in combinations(boxes, 2):
        assert one[2] <= other[1] or other[2] <= one[1] or one[4] <= other[3] or other[4] <= one[3], (one, other)


def test_a_small_map_has_its_backdrop_and_names_the_largest_places_apart(browser, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(report(parse_document(read_file(samples()["swiss-towns"])).answers[0]))
    reader = Visitor(browser, "")
    reader.page.set_viewport_size({"width": 420, "height": 800})
    reader.page.goto(path.as_uri())
    reader.page.wait_for_function("document.querySelectorAll('#map .shapelayer path').length >= 4")
    expect(reader.page.locator("#map .textpoint text").filter(has_text="Bern")).to_be_visible()
    boxes = reader.page.locator("#map .textpoint text").evaluate_all(BOXES)
    reader.page.close()
    assert {"Zürich", "Geneva", "Basel", "Lausanne", "Bern"} <= {name for name, *_ in boxes}
    assert_apart(boxes)
    assert reader.trouble == []


def test_no_store_or_caption_hides_another_at_any_zoom(arrive):
    user = arrive("?sample=five-towns")  # where followers stand right by leaders
    stores = f"{MAP} .scatterlayer .trace:has(.textpoint):has(.point)"
    for _ in range(2):
        user.settle()
        boxes = user.page.locator(stores).locator(".point, .textpoint text").evaluate_all(BOXES)
        assert len(boxes) == 14
        assert_apart(boxes)
        user.press("Zoom out")
