"""What a column can mean, and the headers by which people say so."""

from typing import NamedTuple


class Role(NamedTuple):
    """`headers` are tiers of keys: a match in an earlier tier settles it, two in one tier are ambiguous.

    Where no header is one of them, one that has the `hint` in it may serve, if its cells fit.
    """

    title: str
    headers: tuple[tuple[str, ...], ...]
    numeric: bool = True
    hint: str | None = None


LONGITUDE = ("lon", "lng", "long", "longitude", "londd", "longitud", "langengrad", "longitudine")
LATITUDE = ("lat", "latitude", "latdd", "latitud", "breitengrad", "latitudine")

ROLES = {
    "id": Role(
        "Id",
        (("id",), ("clientid", "customerid", "siteid", "storeid", "rivalid"), ("name",), ("code",), ("label",),
         ("client", "customer", "site", "store", "rival", "facility", "town", "city"), ("geoid", "objectid", "fid")),
        numeric=False,
    ),
    "x": Role("x or longitude", (LONGITUDE, ("x",), ("xcoord", "xcoordinate", "pointx", "easting"))),
    "y": Role("y or latitude", (LATITUDE, ("y",), ("ycoord", "ycoordinate", "pointy", "northing"))),
    "weight": Role("Weight", (("weight",), ("population", "pop", "demand"), ("inhabitants", "customers"))),
    "budget": Role("Budget", (("budget",), ("willingnesstopay", "reservationprice"))),
    "zone": Role("Zone", (("zone",), ("zoneid",)), numeric=False),
    "fixed_cost": Role("Fixed cost", (("fixedcost",), ("cost", "openingcost"))),
    "status": Role("Status", (("status",),), numeric=False),
    "attractiveness": Role(
        "Attractiveness", (("attractiveness",), ("attraction",)),
        hint="(sales|selling|floor|retail|store|shop)(area|space)|^gla(m2|sq.*)?$|^vkf|verkaufsfl|surface(de)?vente"
        "|^(size|area)?(sqft|sqm|m2|squarefeet|squarefootage)$",
    ),
    "price": Role("Price", (("price",),)),
    "sales": Role("Sales", (("sales",), ("turnover", "revenue"))),
    "from": Role(
        "From (site)", (("site", "siteid", "store", "facility"), ("from", "fromid", "origin")), numeric=False,
        hint="site|store|shop|facility|depot|branch|supplier",
    ),
    "to": Role(
        "To (client)", (("client", "clientid", "customer"), ("to", "toid", "destination")), numeric=False,
        hint="client|customer|demand|tract|incident",
    ),
    "value": Role(
        "Distance", (("distance",), ("dist", "km", "distancekm", "length", "time", "minutes"), ("value",)),
        hint="dist(?!rict)|length|time|minut|mins?$|duration|km|met(er|re)|mile|sec(ond)?s|hours|cost",
    ),
    "client": Role("Client", (("client", "clientid", "customer", "customerid"), ("origin", "from")), numeric=False),
    "store": Role("Store", (("store", "storeid"), ("site", "siteid", "facility", "destination", "to")), numeric=False),
    "count": Role("Count", (("count", "visits", "trips"),)),
}  # fmt: skip

ROLES_OF = {
    "clients": ("id", "x", "y", "weight", "budget", "zone"),
    "sites": ("id", "x", "y", "status", "fixed_cost", "zone", "attractiveness", "price", "sales"),
    "rivals": ("id", "x", "y", "attractiveness", "price"),
    "distances": ("from", "to", "value"),
    "join": ("id",),
}
VISIT_ROLES = ("client", "store", "count")

KNOWN_HEADERS = {key for role in ROLES.values() for tier in role.headers for key in tier}
