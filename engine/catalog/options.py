"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from pydantic import Field

from engine.fields import Count, FacilityCount, Fraction, Frozen, Positive


class NoOptions(Frozen):
    pass


class PriceVnsOptions(Frozen):
    prices_changed: Count = Field(3, title="Prices shaken", description="The most prices that one shake changes.")
    price_rounds: Count = Field(3, title="Price rounds", description="Rounds of shakes without a gain before it stops.")


class DoubleVnsOptions(PriceVnsOptions):
    sites_moved: Count = Field(3, title="Sites shaken", description="k: the most facilities that one shake moves.")
    patience: Count = Field(10, title="Patience", description="Failed shakes before a Lin-Kernighan search.")


class SaVnsOptions(PriceVnsOptions):
    start_temperature: Positive = Field(0.05, title="Start heat", description="As a share of the first plan's revenue.")
    cooling: Fraction = Field(0.95, title="Cooling", description="What the temperature is multiplied by.")
    steps: Count = Field(50, title="Steps", description="Random swaps at each temperature.")


class GeneticOptions(Frozen):
    population: int = Field(10, ge=2, le=10_000, title="Population", description="Price vectors kept.")
    generations: Count = Field(30, title="Offspring", description="Crossovers for each set of sites.")


class VndOptions(Frozen):
    improvements: Count = Field(1, title="Improvements", description="d: a neighbourhood is left after so many.")
    price_rounds: Count = Field(20, title="Price rounds", description="The most descents for each set of sites.")


class AnnealingOptions(Frozen):
    start_temperature: Positive = Field(150.0, title="Start heat", description="In units of demand.")
    end_temperature: Positive = Field(5.0, title="End heat", description="A run ends below this.")
    cooling: Fraction = Field(0.99, title="Cooling", description="What the temperature is multiplied by.")
    steps: Count = Field(10, title="Steps", description="L: moves at each temperature.")


class ShakingOptions(Frozen):
    most_moves: FacilityCount = Field(5, title="Largest shake", description="The most random moves in one shake.")


class RoundsOptions(Frozen):
    rounds: Count = Field(150, title="Rounds", description="The search ends after so many rounds.")


class PiecewiseOptions(Frozen):
    pieces: int = Field(40, ge=2, le=1000, title="Pieces", description="Straight pieces that approximate revenue.")


class AlternatingOptions(Frozen):
    turns: Count = Field(20, title="Turns", description="How often the players answer each other in one run.")


class PlaneVnsOptions(Frozen):
    most_moved: FacilityCount = Field(3, title="Facilities shaken", description="k: the most that one shake moves.")
    widest_shake: float = Field(
        300.0, gt=0, le=7000, title="Widest shake", description="l, with the market's extent counted as 7000."
    )
    step: Positive = Field(50.0, title="Single move", description="How far a best single move looks, in the same unit.")
    starts: Count = Field(30, title="Starts", description="Runs of the clustering heuristic; the best is the start.")
    far_moves: bool = Field(
        True, title="Far moves", description="When every shake fails, try a facility anywhere. Off, as published."
    )


class RestartOptions(Frozen):
    restarts: Count = Field(20, title="Restarts", description="Local searches from random starts.")
