"""Timing whole processes, taking turns so that each sees the same machine."""

import os
import platform
import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "ca2_workbook"]


class Timing(NamedTuple):
    seconds: float
    megabytes: float


def once(command, allowed=(0,)):
    start = time.perf_counter()
    process = subprocess.Popen(
        [str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in allowed:
        sys.exit(f"{command} exited with {process.returncode}")
    return Timing(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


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
