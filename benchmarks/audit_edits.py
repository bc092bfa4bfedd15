"""Seeded sequences of real edits in LibreOffice, with and without a planted fault.

python -m benchmarks.audit_edits [SEEDS]
"""

import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.timing import COMMAND
from tests.audit.office import office
from tests.audit.sequences import CUT, FAULTS, HARMLESS, INSIDE, Original, Sequence
from tests.audit.support import LAYOUT_1

SEEDS = 2  # for each fault in each workbook
WITHOUT_A_FAULT = 5  # times as many


def workbooks(folder):
    for arguments in ("build --no-summary", "init --contracts", "contracts contracts.toml"):
        subprocess.run([*COMMAND, *arguments.split()], cwd=folder, check=True, capture_output=True)
    return {
        "Exam": folder / "output" / "project_l3.xlsx",
        "Contracts": folder / "output" / "contracts.xlsx",
        "Exam, layout 1": LAYOUT_1["basis"].path,
        "Contracts, layout 1": LAYOUT_1["contracts"].path,
    }


def main(folder, seeds):
    counts = dict.fromkeys((HARMLESS, INSIDE, CUT), WITHOUT_A_FAULT * seeds)
    counts |= dict.fromkeys(FAULTS, seeds)
    wrong = 0
    with office(folder) as edit:
        for book, path in workbooks(folder).items():
            original, tried, right = Original(path), Counter(), Counter()
            for kind, seed in ((kind, n) for kind, count in counts.items() for n in range(count)):
                sequence = Sequence(original, seed, kind)
                case, is_right, report = sequence.judge(edit(path, sequence.edits))
                tried[case] += 1
                right[case] += is_right
                if not is_right:
                    print(f"Wrong: {book}, {kind}, seed {seed}: {report.findings[:3]}")
            shares = (f"{case} {right[case]}/{count}" for case, count in tried.items())
            print(f"{book}: {', '.join(shares)}", flush=True)
            wrong += tried.total() - right.total()
    return not wrong


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else SEEDS))
