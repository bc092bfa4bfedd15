"""Do the checks in a workbook of questions catch every fault that matters, and nothing else?

python -m benchmarks.question_faults [BLOCK ...]
"""

import random
import sys
import tempfile
from collections import Counter
from importlib import import_module
from pathlib import Path

from ca2_workbook.layout.checks import TOLERANCE, every_failure
from ca2_workbook.layout.verification import differences
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.spreadsheets.addresses import column_letters
from ca2_workbook.topics import BLOCKS, example
from tests.topics.contract.random_contracts import priceable
from tests.topics.seeding import model_cells, seed_each
from tests.topics.support import Solved, as_toml

CELLS_OF_AN_EXAMPLE = 1500
SEEDED_QUESTIONS, CELLS_OF_EACH = 30, 100
VALID_QUESTIONS, IN_A_WORKBOOK = 300, 20


def seeded(what, books, sample=None):
    faults = []
    for book in books:
        cells = model_cells(book)
        if sample:  # of the question's own cells, or a long life table's would crowd them out
            own = [cell for cell in cells if not cell.sheet.startswith("Table")]
            cells = random.Random(0).sample(own, min(sample, len(own)))
        faults += seed_each(book, cells)
    mattered = [fault for fault in faults if fault.moved_a_result]
    missed = [fault.cell for fault in mattered if not fault.caught]
    print(f"{what}: {len(faults)} cells overwritten")
    print(f"  moved a result: {len(mattered)}, of which caught: {len(mattered) - len(missed)}")
    for (sheet, column), count in Counter((cell.sheet, cell.column) for cell in missed).items():
        print(f"  MISSED {count} in column {column_letters(column)} of {sheet}")
    return not missed


def false_alarms(block, books):
    alarms, worst = [], 0
    for book in books:
        found = differences(book.calculation, book.expected)
        alarms += every_failure(book.calculation)
        alarms += [str(difference) for difference in found if difference.size > TOLERANCE]
        worst = max(worst, found[0].size)
    print(f"{block}: {VALID_QUESTIONS} random valid questions, and alarms: {len(alarms)}")
    print(f"  worst difference from the NumPy model: {worst:.1e}", *alarms[:20], sep="\n")
    return not alarms


def tried(block, folder):
    def solved(text):
        (folder / "questions.toml").write_text(text, encoding="utf-8")
        return Solved.of(load_questions(folder / "questions.toml"))

    def drawn(seed, count):
        if block == "contract":
            return solved(as_toml(*priceable(seed, count, folder), interest_rate=0.04))
        draws = import_module(f"tests.topics.{block}.random_questions")
        return solved(draws.drawn(seed, count, folder))

    singles = (drawn(seed, 1) for seed in range(SEEDED_QUESTIONS))
    many = (drawn(1000 + seed, IN_A_WORKBOOK) for seed in range(VALID_QUESTIONS // IN_A_WORKBOOK))
    return all(
        [
            seeded(f"{block}: the example", [solved(example(block))], CELLS_OF_AN_EXAMPLE),
            seeded(f"{block}: {SEEDED_QUESTIONS} random questions", singles, CELLS_OF_EACH),
            false_alarms(block, many),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = [tried(block, Path(scratch)) for block in sys.argv[1:] or BLOCKS]
    sys.exit(not all(outcomes))
