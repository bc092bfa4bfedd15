"""ca2-workbook solve"""

import json
from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import DONE
from ca2_workbook.commands.messages import report, warn
from ca2_workbook.commands.options import add_output_options
from ca2_workbook.errors import CheckError, InputError
from ca2_workbook.files.paths import one_path

PURPOSE = "solve a file of questions in one workbook"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE.toml")
    add_output_options(command)
    command.add_argument(
        "--json", action="store_true", help="print every named result for a script"
    )


def run(options: Namespace) -> int:
    from ca2_workbook.deliverables.questions import solve_file
    from ca2_workbook.files.progress import progress

    try:
        with progress("Reading the questions"):
            solved = solve_file(one_path(options.file), one_path(options.output_dir), options.force)
    except (InputError, CheckError) as error:
        if options.json:
            print(json.dumps({"error": str(error)}, indent=2))
        raise
    if not options.json:
        report(solved)
        return DONE
    warn(solved.warnings)
    answer = {
        "workbook": str(solved.paths[0]),
        "questions": [
            {"block": q.block, "number": q.number, "name": q.name, "sheet": q.tab}
            for q in solved.questions
        ],
        "contracts": [q.name for q in solved.questions if q.block == "contract"],
        "warnings": solved.warnings,
        "results": solved.results,
    }
    print(json.dumps(answer, indent=2))
    return DONE
