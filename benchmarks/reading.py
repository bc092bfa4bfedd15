"""The table reader on large, sparse and oversized files.

python -m benchmarks.reading
"""

import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, show
from ca2_workbook.tables.built_in import am92
from tests.support import rewritten
from tests.tables.files import read, xlsx, zipped

SHEET = "xl/worksheets/sheet1.xml"


def years(count):
    table = am92()
    rows = list(zip(table.ages, table.lx, strict=True))
    return [["Year", "Age", "lx"], *([2000 + year, *row] for year in range(count) for row in rows)]


def as_text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def with_rows(workbook, xml):
    return rewritten(workbook, SHEET, lambda old: old.replace("</sheetData>", xml + "</sheetData>"))


def seconds_to_read(data, column=None):
    times = []
    for _ in range(9):
        start = time.perf_counter()
        read(data, column=column)
        times.append(time.perf_counter() - start)
    return min(times)


def main(folder):
    tidy = xlsx(years(1))
    stray = with_rows(tidy, '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')
    met = [meets("stray cell / tidy", seconds_to_read(stray) / seconds_to_read(tidy), 1.2)]
    for name, written in (("CSV", as_text), (".xlsx", xlsx)):
        usual, tenfold = (seconds_to_read(written(years(n)), "2001") for n in (10, 100))
        met.append(meets(f"{name}: 100 years / 10 years", tenfold / usual, 12))

    oversized = {
        "21 MB of text": b"1,2\n" * 5_250_000,
        "19 MB of commas": b"1,2" + b"," * 19_000_000,
        "19 MB of spaced figures": b"1 " * 9_500_000,
        "unpacks to 400 MB": zipped({"xl/workbook.xml": bytes(400_000_000)}),
        "12 million cells": with_rows(tidy, "<row>" + "<c><v>1</v></c>" * 12_000_000 + "</row>"),
        "99,000 ages": as_text([["age", "lx"], *([age, 1e6 - age] for age in range(99_000))]),
    }
    commands = {}
    for number, (name, data) in enumerate(oversized.items()):
        (folder / f"{number}.dat").write_bytes(data)
        commands[f"refusing: {name}"] = [*COMMAND, "table", folder / f"{number}.dat"]
    timings = in_turn(commands, rounds=1, allowed=(2,))
    show(timings)
    return [
        *met,
        meets("slowest refusal, s", max(timing.seconds for timing in timings.values()), 2),
        meets("largest refusal, MB", max(timing.megabytes for timing in timings.values()), 500),
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not all(main(Path(scratch))))
