"""Which way the best value must go when one setting changes and all else stays. A sweep is held to this."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple


class Trend(NamedTuple):
    """With a `sign` of 1 the best value cannot fall as the setting grows, with -1 it cannot rise, and 0 says neither.

    A choice's options are put in `order`, the poorest first. With `blank_is_best`, a blank lifts a limit.
    """

    sign: int = 0
    blank_is_best: bool = False
    order: tuple[str, ...] = ()

    def rank(self, value: Any) -> float | None:
        """The best plan at a higher rank is at least as good as any at a lower. None where nothing is known."""
        if value is None:
            return math.inf if self.blank_is_best else None
        return self.order.index(value) if self.order else self.sign * value


Trends = Mapping[str, Trend]

RISES, FALLS = Trend(1), Trend(-1)
