"""Do the workbook's own checks catch every fault that matters, and nothing else?

python -m benchmarks.faults
"""

import sys
from collections import Counter

from hypothesis import HealthCheck, given, settings

from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.verification import differences
from ca2_workbook.reference.exam import expected_results
from tests import strategies
from tests.exam.seeding import MISTAKES, model_cells, rewritten_column, seed_each
from tests.support import exam_on

RANDOM_BASES = 2000


def single_cells(exam):
    seeded = list(seed_each(exam, model_cells(exam)))
    mattered = [fault for fault in seeded if fault.moved_a_result]
    missed = [fault.cell for fault in mattered if not fault.caught]
    harmless = [fault for fault in seeded if not fault.moved_a_result]
    print(f"Cells overwritten: {len(seeded)}")
    print(f"  moved a result: {len(mattered)}, of which caught: {len(mattered) - len(missed)}")
    print(f"  moved none: {len(harmless)}, of which caught: {sum(f.caught for f in harmless)}")
    for (sheet, column), count in Counter((cell.sheet, cell.column) for cell in missed).items():
        print(f"  MISSED {count} in column {column + 1} of {sheet}")
    return not missed


def whole_columns(exam):
    named = []
    for key, formula, check in MISTAKES.values():
        with exam.calculation.changed(rewritten_column(exam.plan, key, formula)):
            named.append(any(what.startswith(check) for what in unmet(exam.calculation, "FAIL")))
    print(f"Whole-column mistakes: {len(named)}, of which named by a check: {sum(named)}")
    return all(named)


def valid_bases():
    alarms, worst = [], []

    @settings(
        max_examples=RANDOM_BASES,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategies.exams())
    def build(drawn):
        basis, table, _, results = exam_on(drawn[0], **drawn[1])
        worst.append(differences(results, expected_results(basis, table))[0].size)
        if results.value("checks_failed") != 0:
            alarms.append((drawn[1], unmet(results, "FAIL")))

    build()
    print(f"Random valid bases and tables: {len(worst)}, of which failed a check: {len(alarms)}")
    print(f"  worst difference from the NumPy model: {max(worst):.1e}", *alarms[:5], sep="\n")
    return not alarms


if __name__ == "__main__":
    exam = exam_on()
    sys.exit(not all([single_cells(exam), whole_columns(exam), valid_bases()]))
