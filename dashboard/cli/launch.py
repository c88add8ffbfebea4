"""`rivalmap` with no command: open the dashboard."""

import re
import socket
import subprocess
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from dashboard.cli.inputs import locate, open_document
from dashboard.work import startup
from dashboard.work.addresses import Site
from engine.errors import InputError
from engine.formats.document import verified
from engine.search.cache import warm_mark
from sample_data import samples

SCRIPT = Path(__file__).parents[1] / "app" / "rivalmap_server.py"


def run(arguments: Namespace) -> None:
    if arguments.file:
        document = open_document(arguments.file)
        startup.document = document if locate(arguments.file) in samples().values() else verified(document)
    if arguments.lessons and not Path(arguments.lessons).is_dir():
        raise InputError(f"--lessons needs a folder, and {arguments.lessons} is not one.")
    startup.lessons, startup.scheduler = arguments.lessons and Path(arguments.lessons), arguments.scheduler
    startup.open_browser, startup.personal = not arguments.no_browser, arguments.personal
    site = startup.site = Site(arguments.host, public=arguments.public_address, names=tuple(arguments.allow_host))
    if arguments.personal and (site.for_others() or site.names):
        raise InputError("--personal shows all kept work to every browser, so it cannot serve other machines.")
    _check_address(arguments.host, arguments.port or 0)
    flags = {
        "server.address": arguments.host,
        "server.headless": "true",  # the server's own start opens the browser
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",  # and prints its addresses
    }
    if site.base_path:
        flags["server.baseUrlPath"] = site.base_path
    if arguments.port:
        flags["server.port"] = str(arguments.port)
    settings = [f"--{name}={value}" for name, value in flags.items()]
    settings += [f"--server.allowedHosts={name}" for name in site.allowed_hosts()]
    startup.warm_up = None if warm_mark().exists() else _start_warm_up()

    import click
    from streamlit.web import cli

    skip_needless_work()
    with suppress(click.Abort):  # Ctrl+C
        cli.main(["run", str(SCRIPT), *settings], standalone_mode=False)


def skip_needless_work() -> None:
    """What Streamlit does at its start, and has no setting to turn off."""
    from streamlit import delta_generator, net_util
    from streamlit.components.v2 import manifest_scanner

    # It asks an outside service for this machine's address when it listens on every interface.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # It reads every installed package's metadata to find components, and ours needs no finding.
    vars(manifest_scanner).update(scan_component_manifests=list)
    # It resolves the path of every module to learn whether it runs in a console.
    vars(delta_generator).update(_use_warning_has_been_displayed=True)


def _start_warm_up() -> subprocess.Popen[bytes]:
    """Compile in another process: in this one it would fight the page for the interpreter. The server's end ends it."""
    command = [sys.executable, "-m", "engine.warmup"]
    return subprocess.Popen(command, cwd=SCRIPT.parents[2], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        reason = re.sub(r"^\[.*?\] | \(while.*|\.$", "", str(error))
        raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Try another --port or --host.") from None
