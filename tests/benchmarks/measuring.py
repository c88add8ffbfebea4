"""Timing and printing."""

import time


def timed(call, *arguments, **named):
    began = time.perf_counter()
    value = call(*arguments, **named)
    return time.perf_counter() - began, value


def print_table(rows):
    """Markdown, a row at a time, since each may take a while to measure."""
    for count, row in enumerate(rows):
        if not count:
            print(f"| {' | '.join(row)} |\n|{' --- |' * len(row)}")
        print(f"| {' | '.join(map(str, row.values()))} |", flush=True)
    print()
