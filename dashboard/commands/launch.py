"""`rivalmap` with no command: open the dashboard."""

import re
import socket
import subprocess
import sys
import threading
from argparse import Namespace
from importlib import import_module
from pathlib import Path

from dashboard import startup
from dashboard.commands.inputs import locate, open_document
from engine.cache import warm_mark
from engine.errors import InputError
from engine.formats.document import verified
from sample_data import samples

SECONDS_TO_LISTEN = 0.5
SCRIPT = Path(__file__).parents[1] / "app" / "rivalmap_app.py"


def run(arguments: Namespace) -> None:
    if arguments.file:
        document = open_document(arguments.file)
        startup.document = document if locate(arguments.file) in samples().values() else verified(document)
    if arguments.lessons and not Path(arguments.lessons).is_dir():
        raise InputError(f"--lessons needs a folder, and {arguments.lessons} is not one.")
    startup.lessons, startup.scheduler = arguments.lessons and Path(arguments.lessons), arguments.scheduler
    _check_address(arguments.host, arguments.port or 0)
    flags = {
        "server.address": arguments.host,
        "server.headless": str(arguments.no_browser).lower(),
        "browser.gatherUsageStats": "false",
    }
    if arguments.port:
        flags["server.port"] = str(arguments.port)

    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit asks an outside service for this machine's address when it listens on every interface.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    startup.warm_up = None if warm_mark().exists() else _start_warm_up()
    # The pages' imports overlap with the browser's own start, once the server is up.
    threading.Timer(SECONDS_TO_LISTEN, _import_pages).start()
    try:
        cli.main(
            ["run", str(SCRIPT), *(f"--{name}={value}" for name, value in flags.items())],
            standalone_mode=False,
        )
    finally:
        if startup.warm_up:
            startup.warm_up.terminate()


def _import_pages() -> None:
    for module in ("dashboard.views.shell", "dashboard.figures.centroid", "engine.centroid.regions", "pandas"):
        import_module(module)


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        reason = re.sub(r"^\[.*?\] | \(while.*|\.$", "", str(error))
        raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Try another --port or --host.") from None


def _start_warm_up() -> subprocess.Popen[bytes]:
    """Compile in another process: in this one it would fight the page for the interpreter."""
    return subprocess.Popen(
        [sys.executable, "-m", "engine.warmup"],
        cwd=SCRIPT.parents[2],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
