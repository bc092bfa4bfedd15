"""A hundred profit tests beside a hundred contracts, each drawn from its topic's example.

python -m benchmarks.profit_tests
"""

import sys
import tempfile
import tomllib
from itertools import cycle, islice
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, show
from ca2_workbook.topics import example
from tests.topics.support import as_toml


def solving(block, count, folder):
    defaults = tomllib.loads(example(block))
    questions, path = islice(cycle(defaults.pop(block)), count), folder / f"{block}{count}.toml"
    path.write_text(as_toml(*questions, block=block, **defaults), encoding="utf-8")
    return [*COMMAND, "solve", path, "--output-dir", folder]


def main(folder):
    commands = {
        "10 profit tests": solving("profit_test", 10, folder),
        "100 profit tests": solving("profit_test", 100, folder),
        "100 contracts": solving("contract", 100, folder),
    }
    show(timings := in_turn(commands, rounds=7))
    ten, hundred, contracts = timings.values()
    return all(
        [
            meets("100 profit tests / 100 contracts, time", hundred.seconds / contracts.seconds, 1),
            meets("the same, memory", hundred.megabytes / contracts.megabytes, 1),
            meets("100 profit tests / 10", hundred.seconds / ten.seconds, 12),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
