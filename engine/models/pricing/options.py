"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from pydantic import Field

from engine.basics.fields import Count, Fraction, Frozen, Positive


class PriceVnsOptions(Frozen):
    prices_changed: Count = Field(3, title="Prices shaken", description="The most prices that one shake changes.")
    price_rounds: Count = Field(3, title="Price rounds", description="Rounds of shakes without a gain before it stops.")


class DoubleVnsOptions(PriceVnsOptions):
    sites_moved: Count = Field(3, title="Sites shaken", description="k: the most facilities that one shake moves.")
    patience: Count = Field(10, title="Patience", description="Failed shakes before a Lin-Kernighan search.")


class SaVnsOptions(PriceVnsOptions):
    start_temperature: Positive = Field(0.05, title="Start heat", description="As a share of the first plan's sales.")
    cooling: Fraction = Field(0.95, title="Cooling", description="What the temperature is multiplied by.")
    steps: Count = Field(50, title="Steps", description="Random swaps at each temperature.")


class GeneticOptions(Frozen):
    population: int = Field(10, ge=2, le=10_000, title="Population", description="Price vectors kept.")
    generations: Count = Field(30, title="Offspring", description="Crossovers for each set of sites.")


class VndOptions(Frozen):
    improvements: Count = Field(1, title="Improvements", description="d: a neighbourhood is left after so many.")
    price_rounds: Count = Field(20, title="Price rounds", description="The most descents for each set of sites.")
