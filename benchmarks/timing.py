"""Timing whole processes, taking turns so that each sees the same machine."""

import os
import platform
import subprocess
import sys
from statistics import median
from typing import NamedTuple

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


def once(command, allowed=(0,)):
    report = subprocess.check_output([sys.executable, "-c", LAUNCHER, *map(str, command)])
    status, seconds, peak = map(float, report.split())
    if status not in allowed:
        sys.exit(f"{command} exited with {status:.0f}")
    return Timing(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def in_turn(commands, rounds, allowed=(0,)):
    """The median time and the peak memory of each command, after one round to warm up."""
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
