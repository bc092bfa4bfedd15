"""How long a triangle takes: beside the chainladder package, and as it grows.

python -m benchmarks.triangles [PYTHON]

PYTHON is an interpreter that has chainladder, if this one has not. That package's Mack figures on
its own samples are compared with ours too.
"""

import json
import random
import subprocess
import sys
import tempfile
import tomllib
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

import ca2_workbook
from benchmarks.timing import COMMAND, in_turn, meets, show
from ca2_workbook.topics import example
from ca2_workbook.topics.triangle.shape import MOST_PERIODS
from tests.topics.support import as_toml

SIZES = (30, 60, 120, MOST_PERIODS)
INSTALL = """The chainladder package is missing. Give it an environment of its own:
  python -m venv /tmp/chainladder && /tmp/chainladder/bin/pip install chainladder
  python -m benchmarks.triangles /tmp/chainladder/bin/python"""
# Its sample "genins" is the triangle of Taylor and Ashe.
THEIRS = """
import json, sys, chainladder as cl, numpy as np
for name in sys.argv[1:]:
    triangle = cl.load_sample(name)
    developed = cl.Development(sigma_interpolation="mack").fit_transform(triangle)
    mack = cl.MackChainladder().fit(developed)
    rows = [[float(c) for c in row if c == c] for row in triangle.values[0, 0]]
    errors = np.nan_to_num(mack.mack_std_err_.values[0, 0, :, -1]).tolist()
    totals = [float(np.nansum(mack.ibnr_.values)), float(mack.total_mack_std_err_.values[0, 0])]
    print(json.dumps([rows, [*errors, *totals]]))
"""
SAMPLES = ("genins", "raa", "abc", "ukmotor", "mw2008", "mw2014", "m3ir5")


def square(size):
    draws = random.Random(size)
    paid = ([draws.randint(500, 1500) for _ in range(size - n)] for n in range(size))
    return {"holds": "cumulative", "rows": [list(accumulate(row)) for row in paid]}


def worst_difference(python, folder):
    """In each origin's error, the total reserve and its error, as a share of the largest."""
    lines = subprocess.check_output([python, "-W", "ignore", "-c", THEIRS, *SAMPLES], text=True)
    worst = 0.0
    for rows, theirs in map(json.loads, lines.splitlines()):
        (folder / "sample.toml").write_text(
            as_toml({"holds": "cumulative", "rows": rows}, block="triangle")
        )
        found = ca2_workbook.solve(folder / "sample.toml", output_dir=folder, force=True).results
        ours = [*found["triangle1_errors"], found["triangle1_reserve"], found["triangle1_error"]]
        worst = max(worst, np.abs(np.subtract(ours, theirs)).max() / max(theirs))
    return worst


def main(folder, python):
    if subprocess.run([python, "-c", "import chainladder"], capture_output=True).returncode:
        sys.exit(INSTALL)
    worked = tomllib.loads(example("triangle"))["triangle"][0]

    def solving(name, question):
        (folder / f"{name}.toml").write_text(as_toml(question, block="triangle"))
        return [*COMMAND, "solve", folder / f"{name}.toml", "--output-dir", folder, "--force"]

    small = in_turn(
        {
            "the worked triangle's workbook": solving("worked", worked),
            "chainladder's Mack figures for it": [python, "-c", THEIRS, "genins"],
        },
        rounds=5,
    )
    large = in_turn({f"{size} periods": solving(size, square(size)) for size in SIZES}, rounds=2)
    show(small | large)
    ours, theirs = small.values()
    met = [meets("the worked triangle / chainladder", ours.seconds / theirs.seconds, 1)]
    for smaller, larger in pairwise(SIZES):
        before, after = large[f"{smaller} periods"], large[f"{larger} periods"]
        cells, what = (larger / smaller) ** 2, f"{larger} periods / {smaller}"
        met.append(meets(f"{what}, time", after.seconds / before.seconds, cells))
        met.append(meets(f"{what}, memory", after.megabytes / before.megabytes, cells))
    worst = worst_difference(python, folder)
    print(f"Worst difference from chainladder on {len(SAMPLES)} of its samples: {worst:.1e}")
    return all(met) and worst < 1e-9


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch), sys.argv[1] if sys.argv[1:] else sys.executable))
