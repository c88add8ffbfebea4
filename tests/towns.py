"""An invented town as an OpenStreetMap file: a grid of streets, with houses and bakeries."""

from itertools import count, product

STEP, SIZE, WEST, SOUTH = 0.002, 5, 8.0, 47.0
BAKERIES = [("Crumb", 0.1, 0), ("Crumb", 1, 3.1), ("Loaf & Co", 3.9, 4), ("", 4, 0.9)]


def town_file():
    nodes, ways, numbers = [], [], count(1)

    def tagged(tags):
        return "".join(f'<tag k="{key}" v="{value.replace("&", "&amp;")}"/>' for key, value in tags.items() if value)

    def node(x, y, **tags):
        own, place = next(numbers), f'lon="{WEST + x * STEP:.7f}" lat="{SOUTH + y * STEP:.7f}"'
        nodes.append(f'<node id="{own}" {place}>{tagged(tags)}</node>')
        return own

    def way(members, **tags):
        references = "".join(f'<nd ref="{member}"/>' for member in members)
        ways.append(f'<way id="{(own := next(numbers))}">{references}{tagged(tags)}</way>')
        return own

    def square(x, y, side, **tags):
        corners = [node(x + across * side, y + up * side) for across, up in ((0, 0), (1, 0), (1, 1), (0, 1))]
        return way([*corners, corners[0]], **tags)

    junctions = {place: node(*place) for place in product(range(SIZE), repeat=2)}
    for line in range(SIZE):
        way([junctions[line, at] for at in range(SIZE)], highway="residential")
        way([junctions[at, line] for at in range(SIZE)], highway="residential")
    for x, y in product(range(SIZE - 1), repeat=2):
        square(x + 0.1, y + 0.1, 0.1, building="house", **{"building:levels": "3"})
    square(0.6, 0.6, 0.1, building="garage")
    square(2.5, 2.5, 0.1, building="office", height="32 m")
    for brand, x, y in BAKERIES:
        node(x, y, shop="bakery", brand=brand)
    square(0.08, 0.02, 0.04, shop="bakery", brand="Crumb")  # the first one again
    rings = {"outer": square(3.5, 3.5, 0.2), "inner": square(3.55, 3.55, 0.1)}
    members = "".join(f'<member type="way" ref="{own}" role="{role}"/>' for role, own in rings.items())
    block = f'<relation id="1">{members}{tagged({"type": "multipolygon", "building": "apartments"})}</relation>'
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes)}{"".join(ways)}{block}</osm>'.encode()
