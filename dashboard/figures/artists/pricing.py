"""Pricing on the map: market areas, sites with their prices, and who buys."""

from collections.abc import Collection

from dashboard.figures import marks
from dashboard.figures.charts import chart, curve
from dashboard.figures.scene import Artist, ClientLook, Drawing, Scene, allocation_lines, regions_of
from dashboard.figures.style import INK, NEUTRAL, OURS, THEIRS, Figure, Trace, label
from engine.basics.arrays import Floats
from engine.basics.wording import counted, number
from engine.formats.document import Answer
from engine.models.pricing.curves import PriceCurve
from engine.result import Facility, Result, Service
from engine.scenario import Scenario

AREAS, LINES = "Market areas", "Who goes where"

LOOKS = {
    "ours": ClientLook("Buys from us", OURS),
    "rival": ClientLook("Lost to a rival", THEIRS, "diamond"),
    "nobody": ClientLook("Priced out", NEUTRAL, "circle-open"),
}


def draw(scene: Scene, answer: Answer, layers: Collection[str]) -> Drawing:
    result, drawing, regions = answer.result, Drawing(), regions_of(*answer)
    if AREAS in layers:
        drawing.below += [marks.area(region.shape, scene.screen, LOOKS[region.side].colour, 0.16) for region in regions]
    if not scene.stale:
        if LINES in layers or (AREAS in layers and not regions):
            drawing.below.append(allocation_lines(scene, result, "ours", OURS))
        drawing.looks = [LOOKS[service.side] for service in result.allocation]
        drawing.remarks = [_remark(scene.scenario, result, service) for service in result.allocation]
    drawing.above.append(_open_sites(scene, result))
    priced = [(row, rival.price) for row, rival in enumerate(scene.scenario.rivals) if rival.price is not None]
    drawing.annotations += [_tag(scene.screen.places["rivals"][row], number(price), THEIRS) for row, price in priced]
    for point, facility in zip(scene.screen.of_facilities(result.facilities), result.facilities, strict=True):
        if facility.price is not None:
            drawing.annotations.append(
                _tag(point, number(facility.price) if facility.figures["clients"] else "no sales", OURS)
            )
    return drawing


def _tag(point: Floats, text: str, colour: str) -> dict[str, object]:
    """Ours stand above their marks and the rivals' below, since the two may be neighbours."""
    side = {"yshift": 11, "yanchor": "bottom"} if colour == OURS else {"yshift": -11, "yanchor": "top"}
    return marks.tag(point, text, colour) | side


def _remark(scenario: Scenario, result: Result, service: Service) -> str:
    figures = service.figures
    budget = f"Budget {number(figures['budget'])}" if "budget" in figures else "No budget of its own"
    payment, seller = number(figures["payment"]), service.facility or 0
    if service.side == "ours":
        parts = f"price {number(figures['price'])} + travel {number(figures['payment'] - figures['price'])}"
        return f"{budget}<br>Pays {payment} at {label(str(result.facilities[seller].site))}: {parts}"
    if service.side == "rival":
        budget += f"<br>Pays {number(figures['rival_payment'])} at {label(scenario.rivals[seller].id)}"
    return f"{budget}<br>Our best offer would cost it {payment}"


def _open_sites(scene: Scene, result: Result) -> Trace:
    def hover(facility: Facility) -> str:
        price = "A price for each client" if facility.price is None else f"Price {number(facility.price)}"
        buyers = counted(int(facility.figures["clients"]), "buyer")
        return (
            f"<b>{label(str(facility.site))}</b><br>{price}<br>{buyers}, revenue {number(facility.figures['revenue'])}"
        )

    return marks.facilities(
        scene.screen.of_facilities(result.facilities), "Our sites", list(map(hover, result.facilities))
    )


def price_chart(prices: PriceCurve, price: float) -> Figure:
    now = {"type": "line", "x0": price, "x1": price, "y0": 0, "y1": 1, "yref": "paper"}
    return chart(
        [
            curve(prices.price, prices.total, "All our sites", OURS),
            curve(prices.price, prices.own, "This site", NEUTRAL),
        ],
        "Price here",
        "Revenue",
        showlegend=True,
        shapes=[now | {"line": {"color": INK, "width": 1, "dash": "dot"}}],
    )


ARTIST = Artist(draw, {AREAS: True, LINES: False})
