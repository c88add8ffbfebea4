"""The methods' parameters. A paper's method has the paper's values as its defaults."""

from engine.fields import Frozen


class NoOptions(Frozen):
    pass
