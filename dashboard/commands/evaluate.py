"""`rivalmap evaluate`."""

from argparse import Namespace

import engine
from dashboard.commands.inputs import assignments, open_document, open_plan
from dashboard.commands.output import print_result, tell


def run(arguments: Namespace) -> None:
    scenario = open_document(arguments.file).scenario
    plan, whole = open_plan(arguments.plan)
    recorded = whole["settings"] if isinstance(whole.get("settings"), dict) else {}
    if getattr(scenario.models, plan.model) is None:
        scenario = scenario.with_settings(plan.model, recorded)
    stated = assignments(arguments.set)
    scenario = scenario.with_settings(plan.model, stated)
    used = scenario.settings(plan.model).model_dump(mode="json")
    for name in used.keys() & recorded.keys() - stated.keys():
        if recorded[name] != used[name]:
            tell(
                f"The plan was found with {name} = {recorded[name]}; the scenario has {used[name]}. --set changes that."
            )
    print_result(scenario, engine.evaluate(scenario, plan), as_json=arguments.json)
