"""Timing whole processes, taking turns so that each sees the same machine."""

import compileall
import os
import pickle
import platform
import subprocess
import sys
from statistics import median
from typing import NamedTuple

from tests.support import ROOT, cells_of

COMMAND = [sys.executable, "-m", "ca2_workbook"]


class Timing(NamedTuple):
    seconds: float
    megabytes: float


# A child's peak memory starts at its parent's, so a small process does the launching.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


XLSXWRITER_ALONE = """
import pickle, sys, xlsxwriter
with xlsxwriter.Workbook(sys.argv[2], {"in_memory": True}) as workbook:
    for name, cells in pickle.load(open(sys.argv[1], "rb")).items():
        sheet = workbook.add_worksheet(name)
        for (row, column), content in cells.items():
            sheet.write(row, column, content)
"""


def xlsxwriter_alone(plan, folder):
    """The command that writes a plan's cells with no formats, charts or calculation."""
    cells = {
        sheet: {at: str(value) if isinstance(value, str) else value for at, value in held.items()}
        for sheet, held in cells_of(plan).items()
    }
    (folder / "cells").write_bytes(pickle.dumps(cells))
    return [sys.executable, "-c", XLSXWRITER_ALONE, folder / "cells", folder / "floor.xlsx"]


def once(command, allowed=(0,)):
    report = subprocess.check_output([sys.executable, "-c", LAUNCHER, *map(str, command)])
    status, seconds, peak = map(float, report.split())
    if status not in allowed:
        sys.exit(f"{command} exited with {status:.0f}")
    return Timing(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def in_turn(commands, rounds, allowed=(0,)):
    """The median time and the peak memory of each command, after one round to warm up."""
    compileall.compile_dir(ROOT / "src", quiet=1)  # as installing it does
    runs = [{name: once(c, allowed) for name, c in commands.items()} for _ in range(rounds + 1)][1:]
    return {
        name: Timing(median(r[name].seconds for r in runs), max(r[name].megabytes for r in runs))
        for name in commands
    }


def show(timings):
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name, (seconds, megabytes) in timings.items():
        print(f"  {name:<44}{seconds:8.2f} s{megabytes:7.0f} MB")


def meets(what, figure, most):
    print(f"{what}: {figure:.2f} (at most {most:g}) {'met' if figure <= most else 'MISSED'}")
    return figure <= most
