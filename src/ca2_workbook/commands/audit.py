"""ca2-workbook audit"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ca2_workbook.commands import CHECK_FAILED, DONE
from ca2_workbook.errors import InputError
from ca2_workbook.files.paths import one_path
from ca2_workbook.files.progress import progress

PURPOSE = "report how a workbook differs from the one that was built"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("workbook", metavar="WORKBOOK")
    command.add_argument("--json", action="store_true", help="print the report for a script")


def run(options: Namespace) -> int:
    from ca2_workbook.audit.inspection import audit
    from ca2_workbook.audit.report import as_json, as_text, refusal_as_json

    try:
        with progress("Reading the workbook"):
            report = audit(one_path(options.workbook))
    except InputError as error:
        if options.json:
            print(refusal_as_json(Path(options.workbook).name, str(error)))
        raise
    print(as_json(report) if options.json else as_text(report))
    return CHECK_FAILED if report.findings else DONE
