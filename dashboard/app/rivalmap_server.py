"""The web server around the pages: what starts and ends with it, whom it answers, and what browsers may cache."""

import gc
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import runtime
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from dashboard.views.kit import downloads, handover, reports
from dashboard.views.kit.cookie import give_cookie
from dashboard.work import startup
from dashboard.work.addresses import EVERYWHERE, Site
from dashboard.work.store.database import home

HERE = Path(__file__).parent
# The canvas names its folders after their files, so what is under one name never changes.
CANVAS_FILES = "/component/dashboard.canvas."


def cache_canvas_files(inner: ASGIApp) -> ASGIApp:
    """Streamlit gives them no lifetime, so each visit would fetch and compile plotly.js again."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_lifetime(message: Message) -> None:
            if message.get("status") == 200:
                MutableHeaders(scope=message)["Cache-Control"] = "public, max-age=31536000, immutable"
            await send(message)

        await inner(scope, receive, send_with_lifetime if CANVAS_FILES in scope.get("path", "") else send)

    return serve


def refuse_other_names(inner: ASGIApp) -> ASGIApp:
    """Streamlit refuses only the websocket, which leaves a page that loads for ever and does not say why."""
    advice = "Rivalmap does not answer to this name. Start it with --public-address or --allow-host to add one."

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        refused = scope["type"] == "http" and not is_host_allowed(Headers(scope=scope).get("host"))
        await (PlainTextResponse(advice, 403) if refused else inner)(scope, receive, send)

    return serve


@asynccontextmanager
async def lifespan(_app: st.App) -> AsyncIterator[None]:
    startup.site = replace(startup.site, port=st.get_option("server.port"))
    _announce(startup.site)
    reports.listen()
    handover.wait_for_last_messages()
    downloads.sweep_seldom(runtime.get_instance().media_file_mgr)
    if startup.open_browser:
        threading.Thread(target=webbrowser.open, args=[startup.site.here], daemon=True).start()
    threading.Thread(target=_import_pages).start()  # while the browser starts
    try:
        yield
    finally:
        from dashboard.work import jobs, keeper

        jobs.closing.set()
        keeper.KEEPER.round()
        if startup.warm_up:
            startup.warm_up.terminate()
            startup.warm_up.wait()


def _announce(site: Site) -> None:
    lines = [f"On this machine:  {site.here}", *(f"For others:       {address}" for address in site.for_others())]
    if site.host in EVERYWHERE and len(lines) == 1:
        lines.append("This machine is on no network, so nobody else can reach it yet.")
    lines.append(f"Work is kept in:  {home()}")
    print("", "Rivalmap is running. Ctrl+C ends it.", *lines, "", sep="\n  ", flush=True)


def _import_pages() -> None:
    """What the first page and the opening sample's map need."""
    import dashboard.views.shell  # noqa: I001 - in the order in which they are wanted
    import dashboard.figures.artists.centroid  # noqa: F401
    import engine.models.centroid.regions  # noqa: F401

    gc.freeze()  # modules are most of all objects, and each search for garbage would go through them
    gc.set_threshold(10_000)  # and a page, like the compiler, makes thousands that soon die by themselves


app = st.App(
    HERE / "rivalmap_app.py",
    lifespan=lifespan,
    middleware=[Middleware(refuse_other_names), Middleware(cache_canvas_files), Middleware(give_cookie)],
)
