"""Who is ours: the one rule for standing rivals, loyalty and unreachable pairs.

We hold a client if our nearest store is within its limit. The follower then wins it from within its reach, which is
that distance less the loyalty.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.search.kernels import kernel_leaf

# The limit where no rival stands: beyond every distance, but short of an unreachable pair's.
NO_LIMIT = 1e300


class Hold(NamedTuple):
    """`limit` is each client's distance to its nearest standing rival."""

    limit: Floats
    loyalty: float

    def keeps(self, ours: Floats, theirs: Floats | float) -> Bools:
        """Which clients stay, given their distances to us and to the follower. Every tie goes to us."""
        return (ours <= self.limit) & (ours - self.loyalty <= theirs)

    def furthest(self, theirs: Floats) -> Floats:
        """How far from each client we may be and still keep it. Rounding errs outward, so bounds stay valid."""
        return np.minimum(self.limit, (theirs + self.loyalty) * (1 + 1e-15) if self.loyalty else theirs)


def hold_against(rivals: Floats, loyalty: float) -> Hold:
    """From the distances of rivals by clients."""
    return Hold(rivals.min(axis=0, initial=NO_LIMIT), float(loyalty))


@kernel_leaf
def expose(hold: Hold, weight: Floats, reach: Floats) -> float:
    """Turn each client's distance to us into the follower's reach, in place. Returns the weight that is not ours."""
    forfeited = 0.0
    for client in range(len(reach)):
        if reach[client] > hold.limit[client]:
            forfeited += weight[client]
            reach[client] = 0.0
        else:
            reach[client] = max(reach[client] - hold.loyalty, 0.0)
    return forfeited
