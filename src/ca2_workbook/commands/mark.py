"""ca2-workbook mark"""

import sys
from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import BAD_INPUT, CHECK_FAILED, DONE
from ca2_workbook.commands.options import add_set_option, overrides_in
from ca2_workbook.errors import InputError
from ca2_workbook.files.paths import matching, one_path

PURPOSE = "mark the calculations in your own attempt at Project L3, and name the mistakes"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument(
        "attempts", nargs="+", metavar="ATTEMPT", help=".xlsx, .xlsm, .xls or .ods"
    )
    command.add_argument("--basis", metavar="BASIS.toml", help="the basis set, if not the exam's")
    add_set_option(command)
    command.add_argument("--json", action="store_true", help="print a line of JSON for each file")


def run(options: Namespace) -> int:
    from ca2_workbook.basis import load_basis
    from ca2_workbook.marking import report
    from ca2_workbook.marking.marker import mark

    basis = load_basis(options.basis and one_path(options.basis), **overrides_in(options.set))
    table = basis.life_table()
    attempts = [path for typed in options.attempts for path in matching(typed)]
    is_class = len(attempts) > 1
    show = report.as_json if options.json else report.as_line if is_class else report.in_full
    status = DONE
    for path in attempts:
        try:
            marked = mark(path, basis, table)
        except InputError as error:
            status = BAD_INPUT
            if options.json:
                print(report.refusal_as_json(str(path), str(error)), flush=True)
            elif is_class:
                print(f"{path}: cannot be read: {error}", flush=True)
            if not is_class:
                raise
        else:
            status = max(status, DONE if marked.is_all_right else CHECK_FAILED)
            print(show(marked), flush=True)
    if is_class and not options.json:
        print(report.SCOPE, file=sys.stderr)
    return status
