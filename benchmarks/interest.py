"""How long a loan takes beside LibreOffice, and how the cost grows with the number of flows.

python -m benchmarks.interest
"""

import random
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, once, show
from tests.engines import libreoffice_command
from tests.topics.support import as_toml

LOAN = {"amount": 250000, "payment": 1400, "term": 30, "frequency": 12, "interest_rate": "?"}


def flows(count):
    draws, start = random.Random(0), date(2000, 1, 1)
    amounts = [-20 * count, *(draws.randint(-20, 120) for _ in range(count - 1))]
    return "Date,Amount\n" + "".join(f"{start + timedelta(n)},{a}\n" for n, a in enumerate(amounts))


def main(folder):
    texts = {"loan": as_toml(LOAN, block="loan")}
    texts["too long"] = as_toml(LOAN | {"term": 900, "frequency": 365}, block="loan")
    for count in (1500, 15000):
        (folder / f"{count}.csv").write_text(flows(count))
        texts[count] = as_toml({"file": f"{count}.csv", "interest_rate": "5%"}, block="cash_flows")
    solving = {}
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text)
        solving[name] = [*COMMAND, "solve", folder / f"{name}.toml", "--output-dir", folder]
    recalculating = libreoffice_command([folder / "loan.xlsx"], folder / "lo", to="csv")
    timings = in_turn(
        {"a 30-year monthly loan": solving["loan"], "LibreOffice on it": recalculating}, 9
    )
    timings |= in_turn({f"{count:,} flows": solving[count] for count in (1500, 15000)}, 1)
    timings["refusing 328,500 rows"] = once(solving["too long"], allowed=(2,))
    show(timings)
    loan, libreoffice, few, many, _ = timings.values()
    return [
        meets("the loan / LibreOffice", loan.seconds / libreoffice.seconds, 0.5),
        meets("ten times the flows, time", many.seconds / few.seconds, 12),
        meets("ten times the flows, memory", many.megabytes / few.megabytes, 12),
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not all(main(Path(scratch))))
