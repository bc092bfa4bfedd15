"""How long the commands take, beside other programs on the same workbook in the same run.

python -m benchmarks.speed
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, once, show, xlsxwriter_alone
from tests.engines import libreoffice_command
from tests.support import exam_on

ROUNDS = 7
# An empty temporary folder has no compiled templates, as on a first run.
FIRST_RUN = ["sh", "-c", 'd=$(mktemp -d) && TMPDIR=$d "$@" && rm -r "$d"', "sh"]
FORMULAS = "import formulas, sys; formulas.ExcelModel().loads(sys.argv[1]).finish().calculate()"


def main(folder):
    workbook = folder / "project_l3.xlsx"
    build = [*COMMAND, "build", "--output-dir", folder]
    timings = in_turn(
        {
            "build": [*build, "--no-summary"],
            "build with both documents": build,
            "the same, compiling its templates": [*FIRST_RUN, *build],
            "LibreOffice recalculating": libreoffice_command([workbook], folder / "lo", to="csv"),
            "audit": [*COMMAND, "audit", workbook],
            "XlsxWriter alone": xlsxwriter_alone(exam_on().plan, folder),
        },
        ROUNDS,
    )
    timings["formulas recalculating (one run)"] = once([sys.executable, "-c", FORMULAS, workbook])
    show(timings)
    seconds = {name: timing.seconds for name, timing in timings.items()}
    libreoffice = seconds["LibreOffice recalculating"]
    first = seconds["the same, compiling its templates"] / libreoffice
    print(f"a first run with documents / LibreOffice: {first:.2f}")
    return [
        meets("build / LibreOffice", seconds["build"] / libreoffice, 0.5),
        meets(
            "with documents / LibreOffice", seconds["build with both documents"] / libreoffice, 0.6
        ),
        meets("audit / LibreOffice", seconds["audit"] / libreoffice, 1),
        meets("build, MB", timings["build"].megabytes, 150),
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not all(main(Path(scratch))))
