"""Do questions on two lives and profit tests cost no more than contracts, and grow linearly?

python -m benchmarks.life_topics
"""

import sys
import tempfile
import tomllib
from itertools import cycle, islice
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, once, show
from ca2_workbook.topics import example
from tests.topics.support import as_toml

BLOCKS = ("two_lives", "profit_test")


def solving(block, count, folder):
    """The command that solves so many of the topic's examples."""
    defaults = tomllib.loads(example(block))
    questions = islice(cycle(defaults.pop(block)), count)
    path = folder / f"{block}{count}.toml"
    path.write_text(as_toml(*questions, block=block, **defaults), encoding="utf-8")
    return [*COMMAND, "solve", path, "--output-dir", folder]


def main(folder):
    sizes = [("contract", 100), *((block, count) for block in BLOCKS for count in (10, 100))]
    timings = in_turn({f"{n} {block}": solving(block, n, folder) for block, n in sizes}, rounds=5)
    timings |= {f"500 {block}": once(solving(block, 500, folder)) for block in BLOCKS}
    show(timings)
    met = []
    for block in BLOCKS:
        for one, other, most in (
            (f"100 {block}", "100 contract", 1),
            (f"100 {block}", f"10 {block}", 12),
            (f"500 {block}", f"100 {block}", 6),
        ):
            for what, a, b in zip(("time", "memory"), timings[one], timings[other], strict=True):
                met.append(meets(f"{one} / {other}, {what}", a / b, most))
    return all(met)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
