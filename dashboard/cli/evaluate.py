"""`rivalmap evaluate`."""

from argparse import Namespace

import engine
from dashboard.cli.inputs import assignments, open_document, open_plan, with_plans_settings
from dashboard.cli.output import print_result


def run(arguments: Namespace) -> None:
    scenario = open_document(arguments.file).scenario
    plan, whole = open_plan(arguments.plan)
    scenario = with_plans_settings(scenario, plan.model, whole, assignments(arguments.set), plan_first=False)
    print_result(scenario, engine.evaluate(scenario, plan), as_json=arguments.json)
