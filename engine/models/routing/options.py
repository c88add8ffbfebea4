"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from pydantic import Field

from engine.basics.fields import Count, Frozen


class RoundsOptions(Frozen):
    rounds: Count = Field(150, title="Rounds", description="The search ends after so many rounds.")


class PiecewiseOptions(Frozen):
    pieces: int = Field(40, ge=2, le=1000, title="Pieces", description="Straight pieces that approximate revenue.")
