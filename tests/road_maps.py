"""Tiny OpenStreetMap files, drawn as text. A letter is a node, and a step across or down is 100 metres."""

from xml.sax.saxutils import quoteattr

from engine.formats.files import File
from engine.formats.osm import with_roads
from engine.market.roads.shapes import METRES_PER_DEGREE
from tests.markets import scenario

STEP = 100 / METRES_PER_DEGREE  # on the equator


def positions(drawing):
    cells = ((name, x, y) for y, line in enumerate(drawing.split("/")) for x, name in enumerate(line))
    return {name: (round(x * STEP, 7), round(-y * STEP, 7)) for name, x, y in cells if name.isalnum()}


def road_file(drawing, ways, nodes=(), restrictions=()):
    """Rows of the drawing are parted by /. Tags are "key=value key=value"; a way is residential unless they say.

    `ways` and `nodes` give tags by their letters. A restriction is "from via... to" and its tags.
    """

    def tags(text, **usual):
        pairs = usual | dict(word.replace("~", " ").split("=") for word in text.split())
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs.items() if value)

    def member(name, role):
        kind, ref = ("node", ord(name)) if len(name) == 1 else ("way", ids.get(name, 999))
        return f'<member type="{kind}" ref="{ref}" role="{role}"/>'

    ids, parts = {name: number for number, name in enumerate(ways, start=1)}, []
    for name, (x, y) in sorted(positions(drawing).items()):
        parts.append(f'<node id="{ord(name)}" lon="{x:.7f}" lat="{y:.7f}">{tags(dict(nodes).get(name, ""))}</node>')
    for name, own in ways.items():
        references = "".join(f'<nd ref="{ord(letter)}"/>' for letter in name)
        parts.append(f'<way id="{ids[name]}">{references}{tags(own, highway="residential")}</way>')
    for number, (names, own) in enumerate(restrictions, start=1):
        first, *via, last = names.split()
        members = member(first, "from") + "".join(member(name, "via") for name in via) + member(last, "to")
        parts.append(f'<relation id="{number}">{members}{tags(own, type="restriction")}</relation>')
    return File("tiny.osm", f'<?xml version="1.0"?><osm version="0.6">{"".join(parts)}</osm>'.encode())


def market_on(drawing, clients, sites="", rivals=""):
    at = positions(drawing)
    layers = {"clients": clients, "sites": sites, "rivals": rivals}
    places = {layer: [{"id": own, "x": at[own][0], "y": at[own][1]} for own in ids] for layer, ids in layers.items()}
    return scenario(coordinates="lonlat", **places)


def seconds(trip, drawing, ways, nodes=(), restrictions=(), **trips):
    """From the trip's first letter to its second."""
    market = with_roads(market_on(drawing, *trip), road_file(drawing, ways, nodes, restrictions), **trips)
    return 60 * market.distances.values.item()
