"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from pydantic import Field

from engine.basics.fields import Count, FacilityCount, Fraction, Frozen, Positive


class AnnealingOptions(Frozen):
    start_temperature: Positive = Field(150.0, title="Start heat", description="In units of demand.")
    end_temperature: Positive = Field(5.0, title="End heat", description="A run ends below this.")
    cooling: Fraction = Field(0.99, title="Cooling", description="What the temperature is multiplied by.")
    steps: Count = Field(10, title="Steps", description="L: moves at each temperature.")


class ShakingOptions(Frozen):
    most_moves: FacilityCount = Field(5, title="Largest shake", description="The most random moves in one shake.")
