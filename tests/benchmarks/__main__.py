import argparse
import platform
from importlib import import_module
from pathlib import Path

from engine.search import available_cores
from engine.warmup import warm_up

SECTIONS = ("follower", "page")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument("--cases", type=Path, help="a folder with MODEL/NAME.json and targets.csv; default: invented")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(unknown)}")
    warm_up()
    print(f"{platform.platform()}, Python {platform.python_version()}, {available_cores()} cores")
    for section in arguments.sections or SECTIONS:
        module = import_module(f"tests.benchmarks.{section}")
        print(f"\n## {module.__doc__.splitlines()[0]}\n", flush=True)
        module.run(arguments)


if __name__ == "__main__":
    main()
