"""`rivalmap stress`."""

import json
from argparse import Namespace

from dashboard.cli.inputs import open_answer
from dashboard.cli.output import printable, table, tell
from engine.formats.files import write_file
from engine.studies.fragility import safer, weakness
from engine.studies.stress import stress


def run(arguments: Namespace) -> None:
    answer = open_answer(arguments)
    found, weak = stress(answer), weakness(answer)
    if arguments.json:
        changes = [(strain.change, strain.objective) for strain in found.strains]
        changes += [(weak.change, weak.objective)] if weak else []
        print(json.dumps([{"change": f"If {change}", "objective": objective} for change, objective in changes]))
    else:
        print(printable(f"{found.sentence}\n\n{table(found.rows)}"))
    for problem in (*found.breaks, *(f"Note: {note}" for note in answer.result.notes)):
        tell(problem)
    cure = safer(answer, weak) if weak and (arguments.safer or not arguments.json) else None
    if weak:
        tell(f"\n{weak.text} {cure.text if cure else ''}".rstrip())
    if cure and arguments.safer:
        write_file(arguments.safer, cure.answer.result.model_dump_json().encode())
        tell(f"Wrote {arguments.safer}.")
    elif cure:
        tell("--safer OUT.json writes that plan.")
    elif arguments.safer:
        tell(f"There is no safer plan to write: {'none was found' if weak else 'no tiny change costs this one much'}.")
