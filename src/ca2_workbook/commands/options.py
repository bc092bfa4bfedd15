"""Options that several commands take."""

from argparse import ArgumentParser
from collections.abc import Sequence

from ca2_workbook.errors import InputError


def add_set_option(command: ArgumentParser) -> None:
    command.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one assumption, such as interest_rate=5%% or ages=40-70",
    )


def overrides_in(settings: Sequence[str]) -> dict[str, object]:
    """The keys and values given with `--set`."""
    malformed = [setting for setting in settings if "=" not in setting]
    if malformed:
        raise InputError(
            *(f"--set {text}: write KEY=VALUE, as in interest_rate=5%." for text in malformed)
        )
    return {key.strip(): text for key, text in (item.split("=", 1) for item in settings)}


def add_output_options(command: ArgumentParser) -> None:
    command.add_argument("--output-dir", default="output", metavar="DIR", help="default: output")
    command.add_argument(
        "--force", action="store_true", help="overwrite output that was changed after it was built"
    )
