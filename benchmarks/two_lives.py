"""Do questions on two lives cost no more than contracts, and does their cost grow linearly?

python -m benchmarks.two_lives
"""

import sys
import tempfile
import tomllib
from itertools import cycle, islice
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, once, show
from ca2_workbook.topics import example
from tests.topics.support import as_toml


def solving(block, count, folder):
    """The command that solves so many of the topic's examples."""
    defaults = tomllib.loads(example(block))
    questions = islice(cycle(defaults.pop(block)), count)
    path = folder / f"{block}{count}.toml"
    path.write_text(as_toml(*questions, block=block, **defaults), encoding="utf-8")
    return [*COMMAND, "solve", path, "--output-dir", folder]


def main(folder):
    timings = in_turn(
        {
            "100 contracts": solving("contract", 100, folder),
            "10 on two lives": solving("two_lives", 10, folder),
            "100 on two lives": solving("two_lives", 100, folder),
        },
        rounds=5,
    )
    timings["500 on two lives (one run)"] = once(solving("two_lives", 500, folder))
    show(timings)
    contracts, ten, hundred, most = timings.values()
    return all(
        [
            meets("100 on two lives / contracts, time", hundred.seconds / contracts.seconds, 1),
            meets("and memory", hundred.megabytes / contracts.megabytes, 1),
            meets("100 on two lives / 10, time", hundred.seconds / ten.seconds, 12),
            meets("500 on two lives / 100, time", most.seconds / hundred.seconds, 6),
            meets("and memory", most.megabytes / hundred.megabytes, 6),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
