"""`rivalmap list`."""

from argparse import Namespace

import engine
from engine import catalog
from engine.basics.fields import Frozen
from engine.settings import SETTINGS
from sample_data import samples


def run(_arguments: Namespace) -> None:
    print("Samples")
    for name, path in samples().items():
        print(f"  {name:<18}{engine.load(path).name}")
    for entry in catalog.MODELS.values():
        print(f"\n{entry.name}: {entry.question}\n  settings: {_defaults(SETTINGS[entry.name])}")
        for method in entry.methods:
            options = _defaults(method.options)
            print(f"  {method.name:<18}{method.title}" + (f" ({options})" if options else ""))


def _defaults(kind: type[Frozen]) -> str:
    return ", ".join(f"{name}={value}" for name, value in dict(kind()).items() if not isinstance(value, tuple))
