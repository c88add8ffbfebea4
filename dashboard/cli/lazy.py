"""Each command's code, imported only when it is asked for, so that `--help` answers at once."""

from argparse import Namespace
from collections.abc import Callable

Run = Callable[[Namespace], None]


def launch() -> Run:
    from dashboard.cli.launch import run

    return run


def solve() -> Run:
    from dashboard.cli.solve import run

    return run


def evaluate() -> Run:
    from dashboard.cli.evaluate import run

    return run


def importing() -> Run:
    from dashboard.cli.importing import run

    return run


def distances() -> Run:
    from dashboard.cli.distances import run

    return run


def fit() -> Run:
    from dashboard.cli.fit import run

    return run


def sweep() -> Run:
    from dashboard.cli.sweep import run

    return run


def export() -> Run:
    from dashboard.cli.export import run

    return run


def lesson() -> Run:
    from dashboard.cli.lesson import run

    return run


def listing() -> Run:
    from dashboard.cli.listing import run

    return run


def stress() -> Run:
    from dashboard.cli.stress import run

    return run
