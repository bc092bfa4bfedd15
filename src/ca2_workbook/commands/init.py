"""ca2-workbook init"""

from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import DONE
from ca2_workbook.errors import InputError
from ca2_workbook.files.paths import one_path, quoted_for_shell
from ca2_workbook.topics import BLOCKS, example

PURPOSE = "write a commented basis file, or file of questions, to edit"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument(
        "file", nargs="?", metavar="FILE", help="default: basis.toml, or TOPIC.toml"
    )
    start = command.add_mutually_exclusive_group()
    start.add_argument("--example", metavar="TOPIC", help=f"one of: {', '.join(BLOCKS)}")
    start.add_argument(
        "--contracts", action="store_true", help="--example contract, as contracts.toml"
    )


def run(options: Namespace) -> int:
    from ca2_workbook.files.templates import template
    from ca2_workbook.files.writing import write_new
    from ca2_workbook.settings.values import choice

    if options.contracts:
        name, text, command = "contracts", example("contract"), "solve"
    elif options.example is not None:
        try:
            name = choice(options.example, BLOCKS)
        except ValueError as error:
            raise InputError(f"--example {options.example} {error}") from None
        text, command = example(name), "solve"
    else:
        name, text, command = "basis", template("basis.toml"), "build"
    path = one_path(options.file or f"{name}.toml")
    write_new(path, text.encode())
    print(f"Wrote {path}. Edit it, then run: ca2-workbook {command} {quoted_for_shell(path)}")
    return DONE
