"""Each method against the targets.

Values are summed over a family of cases. A heuristic stops early when it reaches a proved optimum.
"""

import math
from itertools import groupby
from statistics import median

import engine
from dashboard.cli.inputs import assignments
from engine import catalog
from tests.benchmarks.cases import read_cases
from tests.benchmarks.measuring import in_new_process, print_table, seconds, seconds_to, solve_until


def solve_all(cases, method, limit, options):
    def solved(case):
        enough = case.target if case.is_optimum and method != "exact" else math.inf
        return solve_until(engine.load(case.path), case.model, method, enough, time_limit=limit, options=options)

    return [solved(case) for case in cases]


def row(name, method, limit, pairs, megabytes):
    published = [(case.published, result.objective) for case, result in pairs if case.published]
    proofs = [result.seconds for _, result in pairs if result.status == "optimal"]
    return {
        "Cases": f"`{name}`" + (f" ({len(pairs)})" if len(pairs) > 1 else f" = {pairs[0][1].objective:.7g}"),
        "Method": f"`{method}`",
        "Limit": f"{limit:g} s",
        "Of target": f"{sum(result.objective for _, result in pairs) / sum(case.target for case, _ in pairs):.2%}",
        "Worst": f"{min(result.objective / case.target for case, result in pairs):.2%}",
        "Of published": f"{sum(ours for _, ours in published) / sum(theirs for theirs, _ in published):.1%}"
        if published
        else "",
        "Median to target": seconds(median(seconds_to(result, case.target) for case, result in pairs)),
        "Proved (median, slowest)": f"{len(proofs)} ({median(proofs):.2g} s, {max(proofs):.2g} s)" if proofs else "",
        "Peak MB": f"{megabytes:.0f}",
    }


def rows(arguments):
    for family, group in groupby(sorted(read_cases(arguments), key=lambda case: case.family), lambda case: case.family):
        cases = list(group)
        for method in catalog.model(cases[0].model).methods:
            wanted = not arguments.method or method.name in arguments.method
            if wanted and all(method.suits(engine.load(case.path)) for case in cases):
                limit = arguments.seconds or method.seconds
                results, megabytes = in_new_process(solve_all, cases, method.name, limit, assignments(arguments.set))
                pairs = list(zip(cases, results, strict=True))
                for case, result in pairs if arguments.save else ():
                    (path := arguments.save / method.name / f"{case.name}.json").parent.mkdir(
                        parents=True, exist_ok=True
                    )
                    path.write_text(result.model_dump_json(), encoding="utf-8")
                for name, own in [(pair[0].name, [pair]) for pair in pairs if arguments.each] + [(family, pairs)]:
                    yield row(name, method.name, limit, own, megabytes)


def run(arguments):
    print_table(rows(arguments))
