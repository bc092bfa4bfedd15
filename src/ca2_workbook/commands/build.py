"""ca2-workbook build"""

from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import DONE
from ca2_workbook.commands.messages import report
from ca2_workbook.commands.options import add_output_options, add_set_option, overrides_in
from ca2_workbook.commands.table import SOURCES, add_table_options, table_choice
from ca2_workbook.files.paths import one_path

PURPOSE = "write the Project L3 workbook, its summary and its audit trail"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("basis", nargs="?", metavar="BASIS.toml", help="a basis file")
    add_set_option(command)
    command.add_argument("--table", metavar="SOURCE", help=SOURCES)
    add_table_options(command)
    command.add_argument("--no-summary", action="store_true", help="write the workbook alone")
    add_output_options(command)


def run(options: Namespace) -> int:
    from ca2_workbook.deliverables.exam import build_exam

    overrides = overrides_in(options.set) | table_choice(options)
    documents = not options.no_summary
    report(
        build_exam(
            options.basis and one_path(options.basis),
            overrides,
            one_path(options.output_dir),
            summary=documents,
            audit_trail=documents,
            force=options.force,
        )
    )
    return DONE
