"""Each model's parameters. Their titles and descriptions are the dashboard's labels and help."""

from typing import Any, Literal, get_args, get_origin

from pydantic import Field, field_validator
from pydantic.fields import FieldInfo

from engine.basics.fields import Amount, FacilityCount, Frozen, Name, Positive


class CentroidSettings(Frozen):
    p: FacilityCount = Field(2, title="Leader opens", description="p: how many facilities the leader opens.")
    r: FacilityCount = Field(
        2, title="Follower opens", description="r: how many the follower opens, having seen the leader's."
    )
    space: Literal["plane", "sites"] = Field(
        "plane",
        title="Where they may build",
        description="Anywhere on the map, or only on the candidate sites.",
        json_schema_extra={"labels": {"plane": "Anywhere", "sites": "On candidate sites"}},
    )


class PricingSettings(Frozen):
    p: FacilityCount = Field(2, title="Sites to open", description="p: how many candidate sites we open.")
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


class Design(Frozen):
    id: Name
    attractiveness: Amount = Field(1.0, description="Attractiveness: how hard a store of this design pulls.")
    cost: Amount


class DesignSettings(Frozen):
    p: FacilityCount | None = Field(
        None,
        title="Sites to open",
        description="p: how many we open. Leave it blank to let the budget decide.",
    )
    budget: Amount | None = Field(
        None, title="Our budget", description="The most we may spend on designs and the sites' fixed costs."
    )
    beta: Amount = Field(
        1.0,
        title="Distance decay",
        description="beta: a store's pull is its attractiveness ÷ (distance + 1) to this power. "
        "At 0, distance does not matter.",
    )
    elasticity: Positive | None = Field(
        None,
        title="Elasticity",
        description="How quickly clients spend all they could as stores pull harder. "
        "Leave it blank for fixed demand (Huff's model).",
    )
    designs: tuple[Design, ...] = ()

    @field_validator("designs")
    @classmethod
    def _distinct(cls, designs: tuple[Design, ...]) -> tuple[Design, ...]:
        names = [design.id for design in designs]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"the id {name} is used {names.count(name)} times.")
        return designs


class RoutingSettings(Frozen):
    transport_rate: Amount = Field(
        1.0,
        title="Cost of driving",
        description="What one unit of distance costs, on trunk lines and routes.",
    )
    vehicle_capacity: Positive | None = Field(
        None,
        title="Vehicle capacity",
        description="The most that one vehicle carries. Leave it blank for one tour in each zone.",
    )
    vehicle_cost: Amount = Field(
        0.0, title="Cost per vehicle", description="What each route costs, when vehicles have a capacity."
    )


class Models(Frozen):
    """The settings that a scenario states. A model that it leaves out runs on the defaults above."""

    centroid: CentroidSettings | None = None
    pricing: PricingSettings | None = None
    design: DesignSettings | None = None
    routing: RoutingSettings | None = None


SETTINGS: dict[str, type[Frozen]] = {
    "centroid": CentroidSettings,
    "pricing": PricingSettings,
    "design": DesignSettings,
    "routing": RoutingSettings,
}


def labels_of(choice: FieldInfo) -> dict[str, str]:
    """A field's options with their plain names. Empty unless the field is a choice."""
    extra: Any = choice.json_schema_extra or {}
    options = get_args(choice.annotation) if get_origin(choice.annotation) is Literal else ()
    return {option: extra.get("labels", {}).get(option, option.capitalize()) for option in options}
