"""Arguments in, messages out."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from ca2_workbook.commands import (
    BAD_INPUT,
    CHECK_FAILED,
    DONE,
    audit,
    build,
    init,
    mark,
    practice,
    solve,
    table,
)
from ca2_workbook.errors import CheckError, InputError
from ca2_workbook.files.console import keep_readable

_COMMANDS = (build, solve, init, table, audit, practice, mark)
_FIRST_NAMES = {"solve": ["contracts"]}


def program() -> None:
    """The command as a whole process, which is too short-lived to need the garbage collector."""
    gc.disable()
    # The sums are small: starting NumPy's threads would cost more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The engine's allocator would otherwise hold on to freed memory for ten seconds.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:100")
    status = main()
    gc.freeze()  # or it would run once more on the way out
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    keep_readable()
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


class _Version(argparse.Action):
    """Looks the version up only when asked, since that would slow every other start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(parser.prog, version(parser.prog))
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ca2-workbook",
        description="Actuarial workbooks in live formulas, proved by recalculation.",
        epilog="Exit status: 0 done, 1 a check, an audit or a marked result failed, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in _COMMANDS:
        name, purpose = module.__name__.rpartition(".")[2], module.PURPOSE
        command = commands.add_parser(
            name,
            aliases=_FIRST_NAMES.get(name, []),
            help=purpose,
            description=purpose,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
