"""ca2-workbook contracts"""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ca2_workbook.commands import DONE
from ca2_workbook.commands.messages import report, warn
from ca2_workbook.commands.options import add_output_options
from ca2_workbook.errors import CheckError, InputError

PURPOSE = "price single-life contracts in a workbook"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE.toml")
    add_output_options(command)
    command.add_argument(
        "--json", action="store_true", help="print every named result for a script"
    )


def run(options: Namespace) -> int:
    from ca2_workbook.deliverables.questions import build_contracts
    from ca2_workbook.files.progress import progress

    try:
        with progress("Reading the contracts"):
            priced = build_contracts(options.file, options.output_dir, options.force)
    except (InputError, CheckError) as error:
        if options.json:
            print(json.dumps({"error": str(error)}, indent=2))
        raise
    if not options.json:
        report(priced)
        return DONE
    warn(priced.warnings)
    answer = {
        "workbook": str(priced.paths[0]),
        "contracts": priced.names,
        "warnings": priced.warnings,
        "results": priced.results,
    }
    print(json.dumps(answer, indent=2))
    return DONE
