"""Travel on a scenario's roads. All points are rows of longitude and latitude."""

from engine.market.roads.network import Network, Progress, Reach, network_of, quietly
from engine.market.roads.shapes import Streets, Waters
from engine.market.roads.strays import Stray, strays, strays_in_words

__all__ = [
    "Network",
    "Progress",
    "Reach",
    "Stray",
    "Streets",
    "Waters",
    "network_of",
    "quietly",
    "strays",
    "strays_in_words",
]
