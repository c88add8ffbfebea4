"""The analyst's journey: spreadsheets in, a report out."""

import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import MAP, Visitor, serving

TOWNS = """Our towns, May
Name;Latitude;Longitude;Households;Sales
<b>x</b>;46,20;6,14;1.200;7
*x*;46,52;6,63;900;8
Bern;46,95;7,45;1.500;9
Nowhere;;7,1;10;1
Zürich;47,37;8,54;4.000;3
"""
STORES = "store,lon,lat\n:red[A],46.5,6.9\nB,47.2,8.1\n"


def test_from_upload_to_downloaded_report(user, tmp_path):
    (tmp_path / "towns.csv").write_bytes(TOWNS.encode("cp1252"))
    (tmp_path / "stores.csv").write_text(STORES)
    user.visit("Data")
    assert user.download("Template for clients").read_text().startswith("id,longitude")
    user.upload("Clients", tmp_path / "towns.csv")
    user.sees("towns.csv, row 6, column Latitude: it is blank")
    user.choose("Weight", "Households")
    user.upload("Sites", tmp_path / "stores.csv")
    user.sees("seems to have latitude and longitude swapped")
    user.press("Swap them in the sites")
    user.sees("weight = Households")
    user.press("Leave those rows out")
    user.sees("4 clients, 2 sites")
    user.choose("Where they may build", "On candidate sites")
    user.solve(seconds=0.3)
    expect(user.page.get_by_role("cell", name=":red[A]")).to_be_visible()
    user.page.mouse.move(*user.pixel(*user.points("clients")["<b>x</b>"]), steps=3)
    expect(user.page.locator(".hovertext")).to_contain_text("<b>x</b>Weight 1,200")
    expect(user.page.locator(MAP)).to_contain_text(" km")
    assert Image.open(user.download("Download a picture of the map")).size == (2560, 1440)

    user.visit("Data")
    user.press("Take results out", "radio")
    report = user.download("Report").rename(tmp_path / "report.html")
    user.page.goto(report.as_uri())
    user.sees("The leader keeps 100% of demand")
    expect(user.page.locator("#map")).to_contain_text(" km")
    user.page.get_by_text("Clients", exact=True).last.click()
    user.sees("<b>x</b>")


@pytest.fixture
def tile_server():
    """A stand-in on this machine that notes what it is asked for."""
    asked, tile = [], io.BytesIO()
    Image.new("RGB", (256, 256), "beige").save(tile, "PNG")

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(tile.getvalue())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png", asked
        server.shutdown()


def test_streets_are_off_until_asked_for(browser, tile_server):
    tiles, asked = tile_server
    with serving("swiss-towns", RIVALMAP_TILES=tiles) as address:
        user = Visitor(browser, address).go()
        user.settle()
        assert not asked
        user.page.get_by_text("Streets (contacts a tile server)").click()
        user.sees("OpenStreetMap contributors")
        expect(user.page.locator(f"{MAP} image").first).to_be_attached()
        user.finds(lambda: bool({"/8/133/90.png", "/7/66/45.png"} & set(asked)), True)  # the tile that holds Bern
        assert not user.trouble
        user.page.close()


def test_questions_are_answered_by_buttons_and_a_table_is_joined_to_the_map(user, tmp_path):
    (tmp_path / "tracts.csv").write_text("09001,7.83,47.98\n09003,7.85,48.007\n")
    (tmp_path / "census.csv").write_text("tract,population\n9003,800\n9001,1200\n")
    user.visit("Data")
    user.upload("Clients", tmp_path / "tracts.csv")
    for answer in ("This file has no header", "Take column 2 as x", "Take column 3 as y", "They are longitude"):
        user.press(answer)
    user.sees("around Freiburg")
    user.press("Use these data")
    user.visit("Data")
    user.upload("More columns", tmp_path / "census.csv")
    user.sees("9003")
    user.sees("weight = population")
    user.press("Use these data")
    user.sees("2 clients")
