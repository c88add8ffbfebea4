"""From one OpenStreetMap file to a solved map and its report. The fixtures fail on any outside request."""

from playwright.sync_api import expect

from tests.towns import town_file


def test_one_file_gives_a_first_answer(user, tmp_path):
    whole, broken = tmp_path / "town.osm", tmp_path / "broken.osm"
    whole.write_bytes(town_file())
    broken.write_bytes(town_file()[:3000])
    user.visit("Data")
    user.press("Roads and shops", "radio")
    user.upload("An OpenStreetMap file", broken)
    user.sees("broken.osm is cut short or damaged")
    user.upload("An OpenStreetMap file", whole)
    user.sees("Demand is an estimate from the homes")
    user.choose("Shops to take", "Bakery (4)")
    user.choose("Our stores", "Crumb (2)")
    user.page.keyboard.press("Escape")
    user.press("On foot", "radio")
    user.press("Measure")
    user.press("Use these roads")
    user.sees("new stores")
    user.wait_for_answer()
    user.sees("2 stores")
    user.sees("OpenStreetMap contributors")

    user.visit("Data")
    user.press("Take results out", "radio")
    (report := tmp_path / "report.html").write_bytes(user.download("Report").read_bytes())
    user.page.goto(report.as_uri())
    user.sees("Distances are in min")
    expect(user.page.locator("#map .main-svg").first).to_be_visible()
    user.sees("OpenStreetMap contributors")
