"""ca2-workbook table"""

from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import DONE
from ca2_workbook.commands.messages import warn
from ca2_workbook.errors import InputError

PURPOSE = "show how a life table is read, or list the built-in tables"
SOURCES = "AM92, SULT or another that is built in, soa:NUMBER, or a spreadsheet, text or XTbML file"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("table", nargs="?", metavar="SOURCE", help=SOURCES)
    add_table_options(command)
    command.add_argument("--csv", action="store_true", help="print age,lx,qx")


def add_table_options(command: ArgumentParser) -> None:
    command.add_argument("--sheet", metavar="NAME", help="the sheet that holds the table")
    command.add_argument("--column", metavar="NAME", help="its heading, year or column letter")
    command.add_argument(
        "--holds", metavar="WORDS", help='what it holds: lx, qx, "qx per 1000", px, mx or mu'
    )


def table_choice(options: Namespace) -> dict[str, str]:
    """The flags that choose a table, as the basis keys of the same names."""
    flags = {key: getattr(options, key) for key in ("table", "sheet", "column", "holds")}
    return {key: text for key, text in flags.items() if text is not None}


def run(options: Namespace) -> int:
    from ca2_workbook.tables.listing import as_csv, built_in_tables, described
    from ca2_workbook.tables.sources import load_table

    if options.table is None:
        if table_choice(options) or options.csv:
            raise InputError(f"Those options need a table: name {SOURCES}.")
        print(built_in_tables())
        return DONE
    table = load_table(options.table, options.sheet, options.column, holds=options.holds)
    # With no basis to go by, closing is judged at the exam's oldest age.
    closing = table.closing_warning(max(table.first_age, min(90, table.living_ages[-1] - 1)))
    warn([*table.warnings, *filter(None, [closing])])
    print(as_csv(table) if options.csv else described(table))
    return DONE
