"""Timing and printing."""

import math
import multiprocessing
import re
import resource
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import engine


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


def in_new_process(call, *arguments):
    """The call's value, and the peak memory in megabytes of a process that did nothing else."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, call, *arguments).result()


def _with_peak_memory(call, *arguments):
    value, status = call(*arguments), Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage carries over the parent's peak
        return value, int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 1024
    return value, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def solve_until(scenario, model, method, good_enough, **limits):
    """Stop once the value is good enough, since the rest of the time limit would show nothing."""
    stop = threading.Event()

    def watch(progress):
        if progress.objective is not None and reaches(progress.objective, good_enough):
            stop.set()

    return engine.solve(scenario, model, method, stop=stop, on_progress=watch, **limits)


def reaches(value, target):
    return value >= target - 1e-8 * abs(target) if math.isfinite(target) else False


def seconds_to(result, target):
    return next((step.seconds for step in result.history if reaches(step.objective, target)), math.inf)


def seconds(value):
    return f"{value:.3g} s" if math.isfinite(value) else "never"
