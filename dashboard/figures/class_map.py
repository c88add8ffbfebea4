"""Maps with several people's facilities: a whole class's, and those of a duel's follower."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from dashboard.figures import marks
from dashboard.figures.scene import Scene
from dashboard.figures.style import GREEN, INK, THEIRS, Figure, Trace, label, short_label, tint
from dashboard.figures.teaching_map import teaching_map
from engine.errors import some_of
from engine.formats.document import Answer
from engine.models.summary import facility_names
from engine.result import Facility

MOST_NAMED = 8
_AS_THE_FOLLOWER_SEES_IT = {"facilities": "leader", "follower": "facilities"}  # the canvas moves "facilities"


def everyone(scene: Scene, plans: Mapping[str, Sequence[Facility]]) -> list[Trace]:
    """A disk for each new place in the plans, which are by nickname. It grows with the number who chose it."""
    choosers: dict[tuple[float, float], dict[str, None]] = defaultdict(dict)
    standing = {site.id for site in scene.scenario.standing}
    for nickname, facilities in plans.items():
        for x, y in scene.screen.of_facilities([own for own in facilities if own.site not in standing]).tolist():
            choosers[x, y][nickname] = None
    counts = np.array([len(names) for names in choosers.values()])
    marker = {
        "size": np.minimum(18 * counts**0.3, 60).round(1).tolist(),
        "color": tint(GREEN, 0.4),
        "line": {"color": GREEN, "width": 2},
    }
    hover = [label(some_of(names, MOST_NAMED)) for names in choosers.values()]
    captions = marks.caption([str(count) if count > 1 else "" for count in counts], "middle center")
    return [marks.points(np.array(list(choosers)).reshape(-1, 2), "The class's facilities", marker, hover, **captions)]


def followers_map(played: Answer, follower: Sequence[Facility], selected: str | None) -> Figure:
    """The game as it stands, on which the follower's facilities can be picked up in place of the leader's."""
    scene, ids = Scene.of(played), [str(index) for index in range(len(follower))]
    marker = {
        "symbol": "triangle-up",
        "size": [30 if name == selected else 21 for name in ids],
        "color": THEIRS,
        "line": {"color": INK, "width": 1.5},
    }
    # A result may sort the reply, or leave out a store that takes nothing.
    _, names = facility_names(played.result.model_copy(update={"follower": tuple(follower)}))
    captions = marks.caption([short_label(name) for name in names])
    xy = scene.screen.of_facilities(follower)
    own = marks.points(xy, "Follower", marker, (), kind="follower", ids=ids, **captions)
    figure = teaching_map(scene, overlay=[own])
    for trace in figure["data"]:
        meta = trace.get("meta", {})
        if meta.get("yields"):  # the reply as it is usually drawn, which steps aside from its place
            trace["visible"] = False
        elif kind := _AS_THE_FOLLOWER_SEES_IT.get(meta.get("kind")):
            trace["meta"] = meta | {"kind": kind}
    return figure
