"""The audit of edited and of very large workbooks, beside LibreOffice, and the record's length.

python -m benchmarks.audit_size
"""

import random
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path

from benchmarks.solving import EARLIER_RELEASE, earlier_release
from benchmarks.timing import COMMAND, in_turn, meets, once, show
from ca2_workbook.files.reading import Archive
from ca2_workbook.layout.record import LONGEST_RECORD
from ca2_workbook.spreadsheets.xlsx import XlsxFile
from tests.audit.office import office
from tests.audit.support import Built
from tests.engines import libreoffice_command
from tests.topics.contract.random_contracts import priceable
from tests.topics.support import as_toml

CONTRACTS, TABLES = 250, 50


def largest_file(folder):
    """Contracts with every feature, no two with the same name or amount, on many tables."""
    draws = random.Random(0)
    for number in range(TABLES):
        rates = accumulate(range(110), lambda q, _: q * draws.uniform(1.05, 1.08), initial=0.0002)
        lines = (f"{age},{min(rate, 0.9):.6f}\n" for age, rate in enumerate(rates))
        (folder / f"table{number}.csv").write_text("age,qx\n" + "".join(lines), encoding="utf-8")
    contracts = priceable(0, CONTRACTS, folder)
    for number, contract in enumerate(contracts):
        contract["name"] = f"Policy {draws.randrange(10**8)}"
        if isinstance(contract["amount"], int | float):
            contract["amount"] = round(contract["amount"] * draws.uniform(1, 2), 4)
        if contract["table"] == "AM92" and not contract.get("select"):
            contract["table"] = f"table{number % TABLES}.csv"
    (folder / "largest.toml").write_text(as_toml(*contracts, interest_rate=0.04), encoding="utf-8")
    return folder / "largest.toml"


def largest_of_the_earlier_release(folder):
    """The file that its own copy of this benchmark made, which must go on building."""
    in_that_release = earlier_release(folder)[:2]
    making = "import pathlib, benchmarks.audit_size as b; b.largest_file(pathlib.Path())"
    subprocess.run([*in_that_release, sys.executable, "-c", making], cwd=folder, check=True)
    return folder / "largest.toml"


def with_every_sheet_moved(path, folder):
    edits = [
        ("insert", sheet, line, 2, 1)
        for sheet in Built.at(path).record.sheets
        for line in ("row", "column")
    ]
    with office(folder) as edit:
        return edit(path, edits, "moved.xlsx")


def beside_libreoffice(what, path, folder):
    commands = {
        f"audit, {what}": [*COMMAND, "audit", path],
        f"LibreOffice, {what}": libreoffice_command([path], folder / "lo", to="csv"),
    }
    timings = in_turn(commands, rounds=5)
    show(timings)
    audit, libreoffice = timings.values()
    return meets(f"audit / LibreOffice, {what}", audit.seconds / libreoffice.seconds, 1)


def main(folder):
    once([*COMMAND, "build", "--no-summary", "--output-dir", folder])
    moved = with_every_sheet_moved(folder / "project_l3.xlsx", folder)
    met = [beside_libreoffice("every sheet moved", moved, folder)]

    files = {
        f"{EARLIER_RELEASE}'s 500 contracts": largest_of_the_earlier_release(folder / "old"),
        f"{CONTRACTS} contracts with every feature": largest_file(folder),
    }
    for what, file in files.items():
        once([*COMMAND, "solve", file, "--output-dir", file.parent])
        data = file.with_suffix(".xlsx").read_bytes()
        properties = XlsxFile(Archive(data, file.name, largest=100 * len(data))).properties
        length = sum(map(len, [*properties, *properties.values()]))
        print(f"{what} make a file of {len(data) / 1e6:.0f} MB")
        met.append(meets("Characters in its record", length, LONGEST_RECORD))
        show({"auditing it": once([*COMMAND, "audit", file.with_suffix(".xlsx")])})
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not all(main(Path(scratch))))
