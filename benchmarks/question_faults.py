"""Do the checks in a workbook of questions catch every fault that matters, and nothing else?

python -m benchmarks.question_faults
"""

import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

from ca2_workbook.layout.checks import TOLERANCE, every_failure
from ca2_workbook.layout.verification import differences
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.spreadsheets.addresses import column_letters
from ca2_workbook.topics import BLOCKS, example
from tests.topics.contract.cases import CASES, write_tables
from tests.topics.contract.random_contracts import priceable
from tests.topics.seeding import model_cells, seed_each
from tests.topics.support import Solved, solved

SEEDED_CONTRACTS, CELLS_OF_EACH = 40, 100
VALID_CONTRACTS, IN_A_WORKBOOK = 1000, 20


def seeded(what, books, sample=None):
    faults = []
    for book in books:
        cells = model_cells(book)
        if sample:  # of the contract's own cells, or a long life table's would crowd them out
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


def false_alarms(folder):
    contracts, alarms, worst = priceable(1, VALID_CONTRACTS, folder), [], 0
    unpriced = 0
    for start in range(0, len(contracts), IN_A_WORKBOOK):
        book = solved(folder, *contracts[start : start + IN_A_WORKBOOK])
        alarms += every_failure(book.calculation)
        unpriced += sum(
            isinstance(book.calculation.value(f"{q.key}.net_premium"), str)
            for q in book.file.questions
        )
        found = differences(book.calculation, book.expected)
        alarms += [str(difference) for difference in found if difference.size > TOLERANCE]
        worst = max(worst, found[0].size)
    print(f"Random valid contracts: {len(contracts)}, and alarms: {len(alarms)}")
    print(f"  with no net premium: {unpriced}")
    print(f"  worst difference from the NumPy model: {worst:.1e}", *alarms[:20], sep="\n")
    return not alarms and worst <= TOLERANCE


def solved_example(block, folder):
    (folder / "example.toml").write_text(example(block), encoding="utf-8")
    return Solved.of(load_questions(folder / "example.toml"))


def main(folder):
    write_tables(folder)
    cases = (solved(folder, case, table="old.csv") for case in CASES.values())
    drawn = (solved(folder, contract) for contract in priceable(2, SEEDED_CONTRACTS, folder))
    return all(
        [
            *(seeded(f"The {block} example", [solved_example(block, folder)]) for block in BLOCKS),
            seeded(f"{len(CASES)} contracts with every feature between them", cases),
            seeded(f"{SEEDED_CONTRACTS} random contracts", drawn, CELLS_OF_EACH),
            false_alarms(folder),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
