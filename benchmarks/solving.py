"""How long `solve` takes: beside XlsxWriter alone, LibreOffice and the release before it.

python -m benchmarks.solving
"""

import subprocess
import sys
import tempfile
import tomllib
from itertools import cycle, islice
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, once, show, xlsxwriter_alone
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.topics import example
from tests.engines import libreoffice_command
from tests.support import ROOT
from tests.topics.support import Solved, as_toml

EARLIER_RELEASE = "f109275"
SMALL = {"kind": "term", "age": 40, "term": 10, "amount": 1000, "interest_rate": 0.04}


def earlier_release(folder):
    """The command that runs it, from this clone's history and with this environment's libraries."""
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    subprocess.run(["git", "-C", folder, "checkout", "--quiet", EARLIER_RELEASE], check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "src"], check=True)
    return ["env", f"PYTHONPATH={folder / 'src'}", *COMMAND]


def main(folder):
    defaults = tomllib.loads(example("contract"))
    examples = defaults.pop("contract")[:5]  # the earlier release has not the keys of the rest
    texts = {n: as_toml(*islice(cycle(examples), n), **defaults) for n in (10, 100, 500)}
    for count, text in (texts | {1: as_toml(SMALL)}).items():
        (folder / f"{count}.toml").write_text(text, encoding="utf-8")

    def solving(count, command=COMMAND, into=folder):
        return [*command, "contracts", folder / f"{count}.toml", "--output-dir", into]

    recalculating = libreoffice_command([folder / "1.xlsx"], folder / "lo", to="csv")
    small = in_turn({"one small contract": solving(1), "LibreOffice on it": recalculating}, 9)
    large = in_turn(
        {
            "10 contracts": solving(10),
            "100 contracts": solving(100),
            f"100 at {EARLIER_RELEASE}": solving(
                100, earlier_release(folder / "old"), folder / "old"
            ),
            "XlsxWriter alone on the 100": xlsxwriter_alone(
                Solved.of(load_questions(folder / "100.toml")).plan, folder
            ),
        },
        rounds=7,
    )
    large["500 contracts (one run)"] = once(solving(500))
    large["auditing those (one run)"] = once([*COMMAND, "audit", folder / "500.xlsx"])
    show(small | large)
    print(f"500 contracts make a file of {(folder / '500.xlsx').stat().st_size / 1e6:.0f} MB")
    one, libreoffice, ten, hundred, earlier, floor, most, _ = (small | large).values()
    print(f"100 contracts / XlsxWriter alone: {hundred.seconds / floor.seconds:.2f}")
    return all(
        [
            meets("one small contract / LibreOffice", one.seconds / libreoffice.seconds, 0.4),
            meets(f"100 contracts / {EARLIER_RELEASE}", hundred.seconds / earlier.seconds, 0.65),
            meets("100 contracts, MB", hundred.megabytes, 250),
            meets("100 contracts / 10", hundred.seconds / ten.seconds, 12),
            meets("500 contracts / 100", most.seconds / hundred.seconds, 6),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
