import json
import subprocess
import sys

FIRST_RUN_THEN_A_DRAG = """
import gc, json
import engine
from engine.warmup import trials
from numba.extending import is_jitted
from sample_data import samples

def loaded():
    return [own.__name__ for own in gc.get_objects() if is_jitted(own) for _ in own.signatures]

engine.solve(*next(iter(trials().values())), iterations=2, cores=1)
first = loaded()
plan = {"model": "centroid", "facilities": [{"x": x, "y": 5} for x in (2, 5, 8)]}
engine.evaluate(engine.load(samples()["coffee"]), plan)
print(json.dumps([first, loaded()]))
"""


def test_the_first_run_compiles_what_a_drag_needs_and_leaves_the_searches_for_later():
    told = subprocess.run([sys.executable, "-c", FIRST_RUN_THEN_A_DRAG], capture_output=True, check=True).stdout
    first, afterwards = map(sorted, json.loads(told))
    assert "_branch_and_bound" in first
    assert afterwards == first
    assert not {"anneal", "anneal_scouted", "cover_by_diagram"} & set(first)
