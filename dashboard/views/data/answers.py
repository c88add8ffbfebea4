"""What the user has said about the uploaded tables, and the buttons and controls by which it is said."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import streamlit as st

from dashboard.views.data import uploads
from dashboard.views.kit import widgets, words
from engine.formats.importing.request import Choice, Question, Request


class Answers:
    """An answer holds for the very table that it is about, whatever else is uploaded or removed."""

    def __init__(self) -> None:
        self._given: dict[Choice, object] = st.session_state.setdefault("import.answers", {})
        self._pressed: set[Choice] = st.session_state.setdefault("import.pressed", set())
        self._uploads = {kind: uploads.identity(kind) for kind in uploads.KINDS}
        for choice in [own for own, upload in self._given.items() if upload != self._upload_of(own)]:
            self.take_back(choice)

    def _upload_of(self, choice: Choice) -> object:
        """A layer on the map has no upload, but the table that is joined to it does."""
        return self._uploads[choice.table] or self._uploads["join"]

    def applied(self, request: Request) -> Request:
        return reduce(Request.answered, self._given, request)

    def give(self, choice: Choice) -> None:
        self._given.pop(choice, None)
        if choice.value is not None or choice.setting == "columns":
            self._given[choice] = self._upload_of(choice)

    def take_back(self, choice: Choice) -> None:
        self._given.pop(choice, None)
        self._pressed.discard(choice)

    def _replace(self, choice: Choice) -> None:
        for own in [own for own in self._given if (own.setting, own.key) == (choice.setting, choice.key)]:
            self.take_back(own)
        self.give(choice)

    def _press(self, choice: Choice) -> None:
        self.give(choice)
        self._pressed.add(choice)

    def buttons(self, question: Question, key: str) -> None:
        if question.choices:
            with st.container(horizontal=True, gap="xsmall"):
                for at, choice in enumerate(question.choices):
                    widgets.button(words.label(choice.label), self._press, choice, key=f"answer-{key}-{at}")

    def select(self, like: Choice, options: Mapping[Any, str]) -> None:
        """A list with the label and the setting of `like`, which shows its value. None withdraws the answer."""
        widgets.bound(
            st.selectbox,
            words.label(like.label),
            f"import.{like.setting}.{like.key}",
            like.value,
            lambda value: self._replace(like._replace(value=value)),
            options=list(options),
            format_func=options.__getitem__,
            placeholder=options.get(None),
            width=uploads.SETTING_WIDTH,
        )

    def so_far(self) -> None:
        """A button that was pressed goes with its question, so it is listed here to be taken back."""
        if pressed := [choice for choice in self._given if choice in self._pressed]:
            with st.container(horizontal=True, gap="small"):
                for at, choice in enumerate(pressed):
                    settings = {"type": "tertiary", "icon": ":material/close:", "help": "Take this answer back"}
                    widgets.button(words.label(choice.label), self.take_back, choice, key=f"said-{at}", **settings)
