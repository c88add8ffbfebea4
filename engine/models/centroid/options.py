"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from pydantic import Field

from engine.basics.fields import Count, FacilityCount, Frozen, Positive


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
