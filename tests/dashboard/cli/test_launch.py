"""The server's start and end, as the person at the terminal meets them."""

import os
import signal
import subprocess
import sys
import urllib.request
from pathlib import Path

import psutil
import pytest

from dashboard.work import startup
from tests.browser.driver import free_port, running
from tests.wire import Tab


@pytest.mark.skipif(os.name != "posix", reason="uses echo as the browser, and POSIX signals")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_launch_opens_the_browser_and_ends_cleanly_with_its_compiler(ending, tmp_path):
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen(
        [sys.executable, "-m", "dashboard", "--host", "127.0.0.1", "--port", str(port)],
        env=os.environ | {"BROWSER": "echo opened %s", "NUMBA_CACHE_DIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as server:
        try:
            assert next(line for line in server.stdout if line.startswith("opened")).split() == ["opened", address]
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as page:
                assert "immutable" not in page.headers["Cache-Control"]
            (compiler,) = [own for own in psutil.Process(server.pid).children() if "engine.warmup" in own.cmdline()]
        finally:
            server.send_signal(ending)
        assert "Traceback" not in server.stdout.read()
    assert not compiler.is_running()


@pytest.mark.parametrize("reach", ["--public-address=https://maps.example.org", "--allow-host=maps.example.org"])
def test_one_list_for_every_browser_is_refused_on_a_shared_server(reach, cli, monkeypatch):
    for name in ("personal", "site", "open_browser"):
        monkeypatch.setattr(startup, name, getattr(startup, name))
    code, _, told = cli("--personal", reach)
    assert (code, "cannot serve other machines" in told) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the server's libraries from /proc")
def test_the_first_page_waits_for_no_library_of_tables():
    with running(port=(port := free_port())) as server, Tab(f"http://127.0.0.1:{port}") as tab:
        assert tab.points("clients")
        libraries = {Path(own.path).parent.name for own in psutil.Process(server.pid).memory_maps()}
    assert "shapely" in libraries
    assert not {"pyarrow", "tslibs"} & libraries  # the second is a part of pandas
