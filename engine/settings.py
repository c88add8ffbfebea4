"""Each model's parameters. Their titles and descriptions are the dashboard's labels and help.

A field's `json_schema_extra` may hold `labels` for its options, the `unit` that it is in, what `blank` means, and
`folded` if it is rare.
"""

from typing import Any, Literal, get_args, get_origin

from pydantic import Field, field_validator
from pydantic.fields import FieldInfo

from engine.basics.fields import Amount, FacilityTally, Frozen, Name, Positive, added, sets_added_field


class Settings(Frozen):
    def in_full(self) -> dict[str, Any]:
        """Every setting as plain data, also those that a file leaves out."""
        return dict(self) | self.model_dump(mode="json")

    @property
    def needs_format_2(self) -> bool:
        return sets_added_field(self) or 0 in (getattr(self, "p", None), getattr(self, "r", None))


def _close() -> Any:
    return added(
        0, title="Stores to close", description="How many of our standing stores shut. The search chooses which."
    )


def _unit_cost(description: str) -> Any:
    return added(0.0, title="Unit cost", description=description, json_schema_extra={"unit": "money"})


def _decay() -> Any:
    return added(
        "power",
        title="Pull falls with distance",
        description="As a power of distance + 1 (Huff's model), or by the same factor for each unit (logit choice).",
        json_schema_extra={"labels": {"power": "As a power", "exponential": "Exponentially"}, "folded": True},
    )


def _gamma() -> Any:
    return added(
        1.0,
        title="Weight of size",
        description="gamma: a store's pull grows with its attractiveness to this power. At 0, size does not matter.",
        json_schema_extra={"folded": True},
    )


Decay = Literal["power", "exponential"]
_BETA = "beta: how fast a store's pull falls with distance. At 0, distance does not matter."


class CentroidSettings(Settings):
    p: FacilityTally = Field(2, title="Leader opens", description="p: how many new facilities the leader opens.")
    r: FacilityTally = Field(
        2, title="Follower opens", description="r: how many the follower opens, having seen the leader's."
    )
    space: Literal["plane", "sites"] = Field(
        "plane",
        title="Where they may build",
        description="Anywhere on the map, or only on the candidate sites.",
        json_schema_extra={"labels": {"plane": "Anywhere", "sites": "On candidate sites"}},
    )
    close: FacilityTally = _close()
    with_rivals: bool = added(
        False,
        title="Count today's rivals",
        description="The rivals on the map compete too, and the follower is their chain.",
        json_schema_extra={"folded": True},
    )
    loyalty: Amount = added(
        0.0,
        title="Loyalty",
        description="The follower wins a client only by being more than this much nearer.",
        json_schema_extra={"unit": "distance", "folded": True},
    )
    share_sites: bool = added(
        True,
        title="Sites may be shared",
        description="Whether the follower may open on a site where we are open.",
        json_schema_extra={"folded": True},
    )
    choice: Literal["nearest", "proportional", "strongest"] = added(
        "nearest",
        title="Clients choose",
        description="All their spending goes to the nearest store; or they split it over all stores by their pull; "
        "or they split it between each chain's store that pulls hardest. Pull grows with size and falls with distance.",
        json_schema_extra={
            "labels": {
                "nearest": "The nearest store",
                "proportional": "All stores, by pull",
                "strongest": "Each chain's best, by pull",
            }
        },
    )
    decay: Decay = _decay()
    beta: Amount = added(1.0, title="Distance decay", description=_BETA, json_schema_extra={"folded": True})
    gamma: Amount = _gamma()


class PricingSettings(Settings):
    p: FacilityTally | None = Field(
        2,
        title="Sites to open",
        description="p: how many we open. With profit as the goal, blank lets rent decide.",
        json_schema_extra={"blank": "any"},
    )
    transport_rate: Amount = Field(
        1.0, title="Travel cost", description="What a client pays to travel one unit of distance."
    )
    policy: Literal["mill", "uniform", "discriminatory"] = Field(
        "mill",
        title="Pricing policy",
        description="Mill pricing lets each site set its price, uniform pricing has one price everywhere, "
        "and discriminatory pricing charges each client all it can afford.",
        json_schema_extra={
            "labels": {
                "mill": "A price for each site",
                "uniform": "One price everywhere",
                "discriminatory": "A price for each client",
            }
        },
    )
    close: FacilityTally = _close()
    goal: Literal["revenue", "profit"] = added(
        "revenue", title="Goal", description="Profit is revenue less the unit cost and every open site's fixed cost."
    )
    unit_cost: Amount = _unit_cost("What each unit sold costs us. It counts when the goal is profit.")
    price_step: Positive | None = added(
        None,
        title="Price step",
        description="Every price is a multiple of this. Leave it blank for any price.",
        json_schema_extra={"unit": "money", "folded": True},
    )

    @field_validator("price_step", mode="before")
    @classmethod
    def _not_zero(cls, step: Any) -> Any:
        if step == 0:
            raise ValueError("“Price step” is 0, but must be above 0. Leave it blank to allow any price.")
        return step

    @property
    def needs_format_2(self) -> bool:
        return super().needs_format_2 or self.p is None


class Design(Frozen):
    id: Name
    attractiveness: Amount = Field(1.0, description="Attractiveness: how hard a store of this design pulls.")
    cost: Amount


class DesignSettings(Settings):
    p: FacilityTally | None = Field(
        None,
        title="Sites to open",
        description="p: how many we open. Leave it blank to let the budget decide.",
        json_schema_extra={"blank": "any"},
    )
    budget: Amount | None = Field(
        None,
        title="Our budget",
        description="The most we may spend on designs and the sites' fixed costs.",
        json_schema_extra={"unit": "money"},
    )
    beta: Amount = Field(1.0, title="Distance decay", description=_BETA)
    elasticity: Positive | None = Field(
        None,
        title="Elasticity",
        description="How quickly clients spend all they could as stores pull harder. "
        "Leave it blank for fixed demand (Huff's model).",
    )
    designs: tuple[Design, ...] = ()
    close: FacilityTally = _close()
    decay: Decay = _decay()
    gamma: Amount = _gamma()

    @field_validator("designs")
    @classmethod
    def _distinct(cls, designs: tuple[Design, ...]) -> tuple[Design, ...]:
        names = [design.id for design in designs]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"the id {name} is used {names.count(name)} times.")
        return designs


class RoutingSettings(Settings):
    transport_rate: Amount = Field(
        1.0,
        title="Cost of driving",
        description="What one unit of distance costs, on trunk lines and routes. On roads, that is one minute.",
    )
    vehicle_capacity: Positive | None = Field(
        None,
        title="Vehicle capacity",
        description="The most that one vehicle carries. Leave it blank for one tour in each zone.",
        json_schema_extra={"unit": "demand"},
    )
    vehicle_cost: Amount = Field(
        0.0,
        title="Cost per vehicle",
        description="What each route costs, when vehicles have a capacity.",
        json_schema_extra={"unit": "money"},
    )
    unit_cost: Amount = _unit_cost("What each unit delivered costs us. It comes off the price in every zone.")


class Models(Frozen):
    """The settings that a scenario states. A model that it leaves out runs on the defaults above."""

    centroid: CentroidSettings | None = None
    pricing: PricingSettings | None = None
    design: DesignSettings | None = None
    routing: RoutingSettings | None = None


SETTINGS: dict[str, type[Settings]] = {
    "centroid": CentroidSettings,
    "pricing": PricingSettings,
    "design": DesignSettings,
    "routing": RoutingSettings,
}


def detail_of(field: FieldInfo, name: str) -> Any:
    extra: Any = field.json_schema_extra or {}
    return extra.get(name)


def labels_of(choice: FieldInfo) -> dict[str, str]:
    """A field's options with their plain names. Empty unless the field is a choice."""
    options = get_args(choice.annotation) if get_origin(choice.annotation) is Literal else ()
    return {option: (detail_of(choice, "labels") or {}).get(option, option.capitalize()) for option in options}
