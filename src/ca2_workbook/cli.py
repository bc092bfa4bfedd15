"""Arguments in, messages out. Each command imports only what it needs, to start quickly."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ca2_workbook.errors import CheckError, InputError

if TYPE_CHECKING:
    from ca2_workbook.deliverable import Built

DONE, CHECK_FAILED, BAD_INPUT = 0, 1, 2
_SOURCES = "AM92, SULT, soa:NUMBER, or a spreadsheet, text or XTbML file"


def program() -> None:
    """The command as a whole process, which is too short-lived to need the garbage collector."""
    gc.disable()
    # The sums are small: starting NumPy's threads would cost more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = main()
    gc.freeze()  # or it would run once more on the way out
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # an old console may lack ä or £
    options = _parser().parse_args(arguments)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        for problem in error.problems:
            print(f"error: {problem}", file=sys.stderr)
        return BAD_INPUT
    except CheckError as error:
        print(f"error: {error}", file=sys.stderr)
        return CHECK_FAILED
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ca2-workbook",
        description="Actuarial workbooks in live formulas, proved by recalculation.",
        epilog="Exit status: 0 done, 1 a check or an audit failed, 2 bad input.",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    build = command("build", _build, "write the Project L3 workbook and its summary")
    build.add_argument("basis", nargs="?", type=Path, metavar="BASIS.toml", help="a basis file")
    build.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one assumption, such as interest_rate=5%% or ages=40-70",
    )
    build.add_argument("--table", metavar="SOURCE", help=_SOURCES)
    _add_table_options(build)
    build.add_argument("--no-summary", action="store_true", help="write the workbook alone")
    _add_output_options(build)

    init = command("init", _init, "write a commented basis file to edit")
    init.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: basis.toml")
    init.add_argument("--contracts", action="store_true", help="write an example contracts.toml")

    table = command("table", _table, "show how a life table is read")
    table.add_argument("source", metavar="SOURCE", help=_SOURCES)
    _add_table_options(table)
    table.add_argument("--csv", action="store_true", help="print age,lx,qx")

    audit = command("audit", _audit, "report how a workbook differs from the one that was built")
    audit.add_argument("workbook", type=Path, metavar="WORKBOOK")
    audit.add_argument("--json", action="store_true", help="print the report for a script")

    contracts = command("contracts", _contracts, "price single-life contracts in a workbook")
    contracts.add_argument("file", type=Path, metavar="FILE.toml")
    _add_output_options(contracts)
    return parser


def _add_table_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--sheet", metavar="NAME", help="the sheet that holds the table")
    command.add_argument("--column", metavar="NAME", help="its heading, year or column letter")


def _add_output_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--output-dir", type=Path, default=Path("output"), metavar="DIR", help="default: output"
    )
    command.add_argument(
        "--force", action="store_true", help="overwrite output that was changed after it was built"
    )


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _build(options: argparse.Namespace) -> int:
    from ca2_workbook.deliverable import build_exam

    malformed = [setting for setting in options.set if "=" not in setting]
    if malformed:
        raise InputError(
            *(f"--set {text}: write KEY=VALUE, as in interest_rate=5%." for text in malformed)
        )
    overrides = {key.strip(): text for key, text in (item.split("=", 1) for item in options.set)}
    flags = {key: getattr(options, key) for key in ("table", "sheet", "column")}
    overrides |= {key: text for key, text in flags.items() if text is not None}
    summary = not options.no_summary
    return _report(build_exam(options.basis, overrides, options.output_dir, summary, options.force))


def _contracts(options: argparse.Namespace) -> int:
    from ca2_workbook.deliverable import build_contracts

    return _report(build_contracts(options.file, options.output_dir, options.force))


def _init(options: argparse.Namespace) -> int:
    from ca2_workbook.files.writing import write_new
    from ca2_workbook.resources import template

    name, command = (
        ("contracts.toml", "contracts") if options.contracts else ("basis.toml", "build")
    )
    path = options.file or Path(name)
    write_new(path, template(name).encode())
    print(f"Wrote {path}. Edit it, then run: ca2-workbook {command} {path}")
    return DONE


def _table(options: argparse.Namespace) -> int:
    from ca2_workbook.tables.listing import as_csv, described
    from ca2_workbook.tables.sources import load_table

    table = load_table(options.source, options.sheet, options.column)
    # With no basis to go by, closing is judged at the exam's oldest age.
    _warn(table.warnings_at(max(table.first_age, min(90, table.living_ages[-1] - 1))))
    print(as_csv(table) if options.csv else described(table))
    return DONE


def _audit(options: argparse.Namespace) -> int:
    from ca2_workbook.audit.inspection import audit
    from ca2_workbook.audit.report import as_json, as_text, refusal_as_json

    try:
        report = audit(options.workbook)
    except InputError as error:
        if options.json:
            print(refusal_as_json(options.workbook.name, str(error)))
        raise
    print(as_json(report) if options.json else as_text(report))
    return CHECK_FAILED if report.findings else DONE


def _report(built: "Built") -> int:
    _warn(built.warnings)
    print(f"{built.headlines}\n\n{built.status}")
    print(f"Worst difference from the NumPy model: {built.worst_difference:.1e}")
    for path in built.paths:
        print(f"Wrote {path}")
    return DONE
