"""A visitor without a browser: it speaks Streamlit's protocol to a real server, for a small part of a tab's cost."""

import html
import json
import re
import socket
import threading
import time
import urllib.request
from contextlib import suppress
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from tests.waiting import PATIENCE


class Tab:
    """One session. Like a browser it sends every changed widget with each request, and reruns fragments on time.

    Nothing happens between calls: `until` is what reads the server's messages. Tabs with one `cookie` are one browser.
    """

    def __init__(self, address, path="", cookie=None):
        self.address, self.cookie = address, cookie or _new_cookie(address)
        self.page, _, self.query = path.partition("?")
        self.session, self.running, self._hashes = "", False, {}
        self._elements, self._fresh, self._states, self._timers = {}, set(), {}, {}
        self._gestures, self._gestures_made = [], 0
        self._drawn_by, self._fragments_run = {}, ()
        self.connect()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def connect(self):
        """Again after a drop, this takes up the same session."""
        server = urlsplit(self.address)
        self._link = connect(
            f"ws://{server.netloc}{server.path}/_stcore/stream",
            sock=socket.create_connection((server.hostname, server.port)),
            subprotocols=["streamlit", "no-token", *filter(None, [self.session])],
            additional_headers={"Cookie": self.cookie},
            max_size=None,
            max_queue=None,  # or a tab that nobody reads would miss pings, and take ten seconds to close
            open_timeout=PATIENCE,
        ).__enter__()
        self.rerun().settle()

    def close(self):
        self._link.close()

    def rerun(self, *triggers, fragment=""):
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_name, state.context_info.url = self.query, self.page, self.address
        state.page_script_hash = self._hashes.get(self.page, "")  # without it, a fragment's rerun leaves the page
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        state.widget_states.widgets.extend([*self._states.values(), *triggers])
        self._link.send(request.SerializeToString())
        self.running = self.running or not fragment
        return self

    def visit(self, page):
        self.page = page
        return self.rerun().settle()

    def press(self, label):
        return self.rerun(WidgetState(id=self.widget("button", label).id, trigger_value=True))

    def set(self, kind, label, **value):
        """Such as `set("selectbox", "Method", string_value=...)`."""
        state = WidgetState(id=self.widget(kind, label).id, **value)
        self._states[state.id] = state
        return self.rerun()

    def enter(self, label, value):
        if isinstance(value, str):
            return self.set("text_input", label, string_value=value)
        return self.set("number_input", label, double_value=value)

    def choose(self, label, option):
        return self.set("button_group", label, string_array_value={"data": [option]})

    def gesture(self, action, **details):
        """On the first map. It is sent again with later ones until it is acknowledged."""
        self._gestures_made = max(self._gestures_made, done := self.canvas["editing"]["acknowledged"]) + 1
        waiting = [own for own in self._gestures if own["number"] > done]
        self._gestures = [*waiting, {"number": self._gestures_made, "action": action, **details}]
        state = WidgetState(id=self.all("bidi_component")[0].id, json_value=json.dumps({"gestures": self._gestures}))
        self._states[state.id] = state
        return self.rerun()

    def ask_for(self, label):
        """Press a download button, and give the path at which its file now waits."""
        file = {"file_id": self.widget("download_button", label).deferred_file_id}
        request = BackMsg(backend_operation_request={"session_id": self.session, "deferred_file": file})
        self._answer = None
        self._link.send(request.SerializeToString())
        return self.until(lambda: self._answer is not None)._answer.deferred_file.url

    def all(self, kind):
        return [getattr(own, kind) for _, own in sorted(self._elements.items()) if own.HasField(kind)]

    def widget(self, kind, label):
        self.until(lambda: any(own.label == label for own in self.all(kind)))
        return next(own for own in self.all(kind) if own.label == label)

    @property
    def text(self):
        parts = [own.body for own in self.all("html") if not own.body.startswith("<style")]
        parts += [own.body for own in self.all("markdown")] + [own.text for own in self.all("progress")]
        return html.unescape(re.sub(r"<[^>]*>", " ", "\n".join(parts)))

    @property
    def canvas(self):
        """What the first map was given to draw."""
        return json.loads(self.all("bidi_component")[0].json)[0]

    @property
    def acknowledged(self):
        """Whether the map has heard back about every gesture."""
        return self.canvas["editing"]["acknowledged"] >= self._gestures_made

    def points(self, kind):
        """The first map's points of one kind, as {id: (x, y)}."""
        traces = [own for own in json.loads(self.canvas["figure"])["data"] if own.get("meta", {}).get("kind") == kind]
        return {
            name: (x, y) for own in traces for name, x, y in zip(own["customdata"], own["x"], own["y"], strict=True)
        }

    def sees(self, text):
        return self.until(lambda: text in self.text)

    def settle(self):
        return self.until(lambda: not self.running)

    def idle(self, seconds):
        end = time.monotonic() + seconds
        return self.until(lambda: time.monotonic() >= end, seconds + PATIENCE)

    def until(self, condition, patience=PATIENCE):
        deadline = time.monotonic() + patience
        while not condition():
            assert time.monotonic() < deadline, f"Waited in vain. The page says:\n{self.text}"
            for fragment, (interval, due) in self._timers.items():
                if time.monotonic() >= due:
                    self._timers[fragment] = interval, time.monotonic() + interval
                    self.rerun(fragment=fragment)
            with suppress(TimeoutError):
                self._take(ForwardMsg.FromString(self._link.recv(0.1)))
        return self

    def _take(self, message):
        match message.WhichOneof("type"):
            case "new_session":
                self.session, self._fresh = message.new_session.initialize.session_id, set()
                self._fragments_run = tuple(message.metadata.run.fragment_ids)
                if not self._fragments_run:
                    self.running, self._timers = True, {}
            case "delta":
                self._fresh.add(path := tuple(message.metadata.delta_path))
                element = message.delta.new_element
                assert not element.HasField("exception"), "the page failed"
                self._elements[path], self._drawn_by[path] = element, message.delta.fragment_id
            case "backend_operation_response":
                self._answer = message.backend_operation_response
            case "auto_rerun":
                interval = message.auto_rerun.interval
                self._timers[message.auto_rerun.fragment_id] = interval, time.monotonic() + interval
            case "page_info_changed":
                self.query = message.page_info_changed.query_string
            case "navigation":
                pages = {page.page_script_hash: page.url_pathname for page in message.navigation.app_pages}
                self._hashes = {path: digest for digest, path in pages.items()}
                self.page = pages[message.navigation.page_script_hash]
            case "script_finished" if message.script_finished == ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY:
                gone = {path for path, by in self._drawn_by.items() if by in self._fragments_run} - self._fresh
                self._elements = {path: own for path, own in self._elements.items() if path not in gone}
            case "script_finished" if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                self._elements = {path: own for path, own in self._elements.items() if path in self._fresh}
                parts = (part for own in self._elements.values() for _, part in own.ListFields())
                shown = {getattr(part, "id", None) for part in parts}
                self._states = {name: state for name, state in self._states.items() if name in shown}
                self.running = False


def fetch(address, **headers):
    request = urllib.request.Request(address, headers=headers)
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)


def _new_cookie(address):
    with fetch(f"{address}/", Accept="text/html") as page:
        return "; ".join(cookie.partition(";")[0] for cookie in page.headers.get_all("Set-Cookie", ()))


class Cable:
    """A proxy on loopback in front of a server, whose connections can be cut."""

    def __init__(self, address):
        self._server = "127.0.0.1", urlsplit(address).port
        self._door, self._ends = socket.create_server(("127.0.0.1", 0)), []
        self.address = f"http://127.0.0.1:{self._door.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._ends.append(self._door)
        self.cut()

    def cut(self):
        while self._ends:
            with self._ends.pop() as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                ends = self._door.accept()[0], socket.create_connection(self._server)
                self._ends += ends
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=self._carry, args=pair, daemon=True).start()

    @staticmethod
    def _carry(source, target):
        with suppress(OSError):
            while data := source.recv(65536):
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)
