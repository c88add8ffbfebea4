"""A real server and a real browser, for the tests, the benchmark and the manual's pictures."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE = int(os.environ.get("RIVALMAP_PATIENCE", 90_000))  # milliseconds: a first solve may have to compile
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
NOWHERE_ELSE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
MAP = ".rm-map .rm-plot"
AT_REST = """() => !document.querySelector('.rm-map[aria-busy="true"]')
    && document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning"
"""
NEXT_FRAME = "() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))"

expect.set_options(timeout=PATIENCE)


def find_chromium(playwright):
    names = (os.environ.get("RIVALMAP_BROWSER", ""), "chromium", "chromium-browser", "google-chrome")
    paths = (*map(shutil.which, names), playwright.chromium.executable_path)
    return next((path for path in paths if path and Path(path).exists()), None)


@contextmanager
def browsing(playwright, *, dark=False, size=(1366, 768)):
    """A new profile. It is on disk, as a user's is: one in memory caches neither large files nor compiled scripts."""
    webgl = "--enable-unsafe-swiftshader"  # without a graphics card
    with playwright.chromium.launch_persistent_context(
        "",  # a temporary folder
        executable_path=find_chromium(playwright),
        args=[*QUIET, NOWHERE_ELSE, "--no-proxy-server", webgl],
        viewport=dict(zip(("width", "height"), size, strict=True)),
        color_scheme="dark" if dark else "light",
    ) as profile:
        profile.set_default_timeout(PATIENCE)
        yield profile


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(*arguments, log=subprocess.DEVNULL, port=None, **environment):
    """Runs `rivalmap`, and gives its address. Its store is a temporary one, unless RIVALMAP_HOME is passed."""
    with tempfile.TemporaryDirectory() as home:
        port = port or free_port()
        with running(*arguments, log=log, port=port, **{"RIVALMAP_HOME": home} | environment):
            yield f"http://127.0.0.1:{port}"


@contextmanager
def running(*arguments, port, log=subprocess.DEVNULL, **environment):
    """Gives the server's process, once it answers."""
    command = [sys.executable, "-m", "dashboard", *map(str, arguments), "--no-browser", "--port", str(port)]
    server = subprocess.Popen(
        command, env=os.environ | {name: str(value) for name, value in environment.items()}, stdout=log, stderr=log
    )
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(1200):
            assert server.poll() is None, "the server ended"
            try:
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/_stcore/health").close()
                break
            except urllib.error.HTTPError:  # it serves under a path
                break
            except OSError:
                time.sleep(0.05)
        yield server
    finally:
        server.terminate()
        server.wait()


class Requests:
    """Listens to a page's link. The page looks idle until a run begins, however long ago it asked for one."""

    # The server ignores a request for a fragment that is gone.
    FRAGMENT_SECONDS = 3

    def __init__(self, page):
        self._page_run, self._fragment_due = False, 0.0
        page.on("websocket", self._listen)

    @property
    def waiting(self):
        return self._page_run or time.monotonic() < self._fragment_due

    def _listen(self, link):
        link.on("framesent", self._sent)
        link.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            if message.rerun_script.fragment_id:
                self._fragment_due = time.monotonic() + self.FRAGMENT_SECONDS
            else:
                self._page_run = True

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._page_run, self._fragment_due = self._page_run and bool(message.metadata.run.fragment_ids), 0.0


class Visitor:
    """One browser session. It notes script errors, and any request meant for another machine (which cannot get out)."""

    def __init__(self, profile, address):
        self.address, self.trouble = address, []
        self.page = profile.new_page()
        self._requests = Requests(self.page)
        self.page.on("request", lambda request: self._note_if_outside(request.url))
        self.page.on("pageerror", lambda error: self.trouble.append(f"script error: {error}"))
        self.page.on("websocket", lambda link: self._note_if_outside(link.url))

    def _note_if_outside(self, url):
        if urlsplit(url).scheme not in ("file", "data", "blob") and urlsplit(url).hostname != "127.0.0.1":
            self.trouble.append(f"outside request: {url}")

    def go(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        # Checked on every frame. Waiting for the selector looks only every half second.
        self.page.wait_for_function(f"document.querySelector('{MAP} .main-svg')")
        return self

    def leave(self):
        """End the session, and forget what the page has noted in the browser."""
        self.page.goto(f"{self.address}/_stcore/health")
        self.page.evaluate("sessionStorage.clear()")
        self.page.emulate_media(color_scheme="light")

    def settle(self):
        """Wait until the server has answered every action and gesture, and the page has drawn that."""
        self.page.wait_for_timeout(100)  # for the page to ask
        self.finds(lambda: self._requests.waiting, False)
        self.page.wait_for_function(AT_REST)
        self.page.evaluate(NEXT_FRAME)
        assert not self.page.get_by_test_id("stException").count()

    def finds(self, look, expected):
        """Like `expect`, for what no locator shows. Whatever may lag behind the last wait is checked with this."""
        deadline = time.monotonic() + PATIENCE / 1000
        while (found := look()) != expected:
            assert time.monotonic() < deadline, f"Waited in vain for {expected}, and found {found}."
            self.page.wait_for_timeout(30)

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def misses(self, text):
        expect(self.page.get_by_text(text).locator("visible=true")).to_have_count(0)

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name).locator("visible=true").first.click()
        self.settle()

    def visit(self, page):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=page).locator("visible=true").click()
        self.settle()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true").first

    def enter(self, label, value):
        field = self.field(label)
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def type_into_table(self, row, column, text):
        grid = self.page.get_by_test_id("stDataFrame")
        grid.scroll_into_view_if_needed()
        grid.click(position={"x": 120, "y": 52 + 33 * row})
        for key in ["Home", *["ArrowRight"] * column, "Enter" if text else "Delete"]:
            self.page.keyboard.press(key, delay=60)
        if text:
            self.page.locator(".gdg-input").fill(text)
            self.page.keyboard.press("Enter")
        self.page.wait_for_timeout(500)
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).locator("visible=true").first.click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def upload(self, label, path):
        self.page.get_by_test_id("stFileUploader").filter(has_text=label).locator("input").set_input_files(path)
        self.settle()

    def download(self, name):
        with self.page.expect_download() as arriving:
            self.page.get_by_role("button", name=name).locator("visible=true").first.click()
        return Path(arriving.value.path())

    def open_sample(self, name):
        self.press("New or open")
        self.press("A sample", "tab")
        self.page.locator(f".st-key-sample-{name} button").click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()

    def start_empty(self):
        self.press("New or open")
        self.press("Empty", "tab")
        self.press("Start empty")
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def answer_only_when_asked(self):
        self.press("Options")
        self.page.get_by_text("Answer again after each edit").click()
        self.settle()
        self.press("Options")

    def solve(self, seconds=None):
        if seconds:
            self.press("Options")
            self.enter("Time limit (seconds)", seconds)
            self.press("Options")
        self.press("Solve")

    def wait_for_answer(self):
        expect(self.page.get_by_role("progressbar")).to_have_count(0)
        self.settle()

    @property
    def sentence(self):
        return self.page.locator(".rm-sentence").first

    def points(self, kind):
        """The drawn points of one kind, as {id: [x, y]}."""
        script = """(plot, kind) => Object.fromEntries(plot.data.filter((trace) => trace.meta?.kind === kind)
            .flatMap((trace) => trace.customdata.map((id, at) => [id, [trace.x[at], trace.y[at]]])))"""
        return self.on_map(script, kind)

    def ranges(self, which=0):
        return self.on_map("(plot) => [...plot.layout.xaxis.range, ...plot.layout.yaxis.range]", which=which)

    def on_map(self, script, argument=None, *, which=0):
        """What a script reads from a plot. Text can be seen in the middle of a run, so the run must end first."""
        plot = self.page.locator(MAP).nth(which)
        self.page.wait_for_function(AT_REST)
        self.page.evaluate(NEXT_FRAME)
        return plot.filter(has=self.page.locator(".main-svg")).evaluate(script, argument)

    def pixel(self, x, y):
        """Where a point of the map is on screen, worked out without the canvas's own code."""
        left, right, bottom, top = self.ranges()
        box = self.page.locator(f"{MAP} .nsewdrag").first.bounding_box()
        return box["x"] + (x - left) / (right - left) * box["width"], box["y"] + (top - y) / (top - bottom) * box[
            "height"
        ]

    def click(self, x, y):
        self.page.mouse.click(*self.pixel(x, y))
        self.settle()

    def drag(self, start, *path):
        stops = [self.pixel(*point) for point in (start, *path)]
        self.page.mouse.move(*stops[0])
        self.page.mouse.down()
        for stop in stops[1:]:
            self.page.mouse.move(*stop, steps=4)
        self.page.mouse.up()
        self.settle()
