"""Tells a user's change to a widget from a report that is merely out of date.

Every request carries all that the page shows, and the page lags behind the server. If the server changed a widget in
place, a request already on its way would look like the user changing it back. So the server makes a new widget.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard.views.kit.session import workspace


@dataclass
class Edition:
    """One widget, for as long as the user alone changes it. `value` is what the browser is known to have."""

    value: Any
    key: str = field(default_factory=lambda: f"edition-{secrets.token_hex(6)}")
    touched: bool = False

    def on_change(self, apply: Callable[[Any], object]) -> Callable[[], None]:
        """The widget's callback, in which bad input becomes a notice."""
        own = workspace()

        def callback() -> None:
            # Indexing the state would let the next click abort this callback.
            value = st.session_state.to_dict().get(self.key, self.value)
            if value != self.value:  # Streamlit also calls back for a widget that has just left the page
                self.value, self.touched = value, True
                with own.attempt():
                    apply(value)

        return callback
