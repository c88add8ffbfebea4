"""What can only help or only harm the leader."""

from engine.models.trends import FALLS, RISES, Trends
from engine.scenario import Scenario


def trends(_scenario: Scenario) -> Trends:
    """Against the best reply. One that is not proved best may flatter a plan, and so break any of these."""
    return {"p": RISES, "r": FALLS, "close": FALLS, "loyalty": RISES, "with_rivals": FALLS, "share_sites": FALLS}
