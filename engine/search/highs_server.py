"""The script that runs HiGHS in a process of its own (see `highs_process`). It imports nothing of ours.

It reads pickled requests, each a list of calls that build on the model and then a time limit, and writes pickled
(kind, content) messages. None for a request drops the model.
"""

import math
import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

REPORT_SECONDS = 0.05
ENDINGS = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kTimeLimit: "time limit",
    highspy.HighsModelStatus.kSolutionLimit: "iterations",
}

Send = Callable[[str, Any], None]


def new_model() -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def solve(highs: highspy.Highs, seconds: float, integers: bool, send: Send) -> None:
    spent = 0.0 if integers else highs.getRunTime()  # the simplex clock runs on from earlier calls
    highs.setOptionValue("time_limit", spent + seconds)
    reported = -math.inf

    def report(event: Any) -> None:
        nonlocal reported
        if time.monotonic() - reported >= REPORT_SECONDS:
            reported = time.monotonic()
            send("progress", (event.data_out.mip_dual_bound, event.data_out.mip_node_count))

    highs.cbMipInterrupt.subscribe(report)
    highs.cbMipImprovingSolution.subscribe(lambda event: send("solution", np.array(event.data_out.mip_solution)))
    highs.run()
    highs.clearCallbacks()

    ending, info, solution = ENDINGS.get(highs.getModelStatus()), highs.getInfo(), highs.getSolution()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if integers:
        send("progress", (info.mip_dual_bound if feasible else math.inf, info.mip_node_count))
    elif ending == "optimal":
        send("progress", (info.objective_function_value, 0))
    send("end", (ending, np.array(solution.col_value) if feasible else None, np.array(solution.col_dual)))


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever HiGHS prints must stay out of the messages
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def send(kind: str, content: Any) -> None:
        pickle.dump((kind, content), replies)
        replies.flush()

    def listen() -> None:
        """The pipe closes however the parent ends, and then so does this process, even in mid-solve."""
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    highs = new_model()
    send("ready", None)
    while True:
        if (request := requests.get()) is None:
            highs = new_model()
            continue
        calls, seconds, integers = request
        for name, *arguments in calls:
            getattr(highs, name)(*arguments)
        solve(highs, seconds, integers, send)


if __name__ == "__main__":
    try:
        serve()
    finally:
        os._exit(1)  # an orderly exit would wait on the thread that reads
