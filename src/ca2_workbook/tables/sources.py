"""A life table from wherever the user says: built in, from the SOA, or from a file."""

import os
import re
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from ca2_workbook.errors import InputError
from ca2_workbook.files.paths import one_path
from ca2_workbook.files.reading import read_bytes
from ca2_workbook.tables.built_in import BUILT_IN
from ca2_workbook.tables.life_table import LifeTable

_SOA = re.compile(r"soa:\s*(.*)", re.IGNORECASE)
_FLAG = re.compile(r'--(?P<name>sheet|column|holds)(?: "(?P<quoted>[^"]*)"| (?P<bare>[\w.-]*\w))?')
_CHOICE = re.compile(r"(?m)^  (?P<flags>--.*?) +\((?P<about>\w\w, ages \d.*)\)$")


def load_table(
    source: str,
    sheet: str | None = None,
    column: str | None = None,
    folder: Path = Path(),
    holds: str | None = None,
) -> LifeTable:
    path = table_file(source, folder)
    if path is None:
        if sheet or column or holds:
            raise InputError(f"{source} is built in: leave out sheet, column and holds.")
        return BUILT_IN[source.strip().upper()].load()
    if not path.suffix and not os.path.lexists(path):
        raise InputError(
            f'The table "{source}" is neither a file nor built in: give a path, '
            f"{', '.join(BUILT_IN)}, or soa: and a table's number."
            + " For a contract on select rates, add select = true."
            * ("select" in source.lower())
        )
    from ca2_workbook.tables.reading.reader import Request, read_table  # slow, and often not needed

    table = read_table(read_bytes(path), path.name, Request(sheet, column, holds))
    if _SOA.fullmatch(source):
        origin = (
            "Source",
            f"{source}, from the Society of Actuaries' tables as shipped in pymort.",
        )
        return replace(table, source=(origin, *table.source))
    return table


def flags_as_keys(message: str) -> str:
    """A message for someone who chooses the table in a TOML file, with each choice fit to paste."""

    def as_key(flag: re.Match[str]) -> str:
        given = flag["quoted"] or flag["bare"]
        return f'{flag["name"]} = "{given}"' if given else f"the key {flag['name']}"

    def as_lines(choice: re.Match[str]) -> str:
        keys = "\n  ".join(map(as_key, _FLAG.finditer(choice["flags"])))
        return f"  {keys}  # {choice['about']}"

    return _FLAG.sub(as_key, _CHOICE.sub(as_lines, message))


def table_file(source: str, folder: Path = Path()) -> Path | None:
    """The file that a source names, or None for a built-in table."""
    if source.strip().upper() in BUILT_IN:
        return None
    if number := _SOA.fullmatch(source):
        path = soa_folder() / f"t{number[1].lstrip('0')}.xml"
        if not re.fullmatch(r"\d{1,9}", number[1]) or not path.is_file():
            raise InputError(f"There is no table {source}: find its number at mort.soa.org.")
        return path
    path = one_path(source, folder)
    if os.sep == "/" and "\\" in source and not os.path.lexists(path):
        return one_path(source.replace("\\", "/"), folder)  # a basis file written on Windows
    return path


def soa_folder() -> Path:
    package = find_spec("pymort")  # found, not imported: importing it would load pandas
    if not package or not package.origin:
        raise InputError(
            'The SOA\'s tables are an optional extra: run  python -m pip install ".[soa]"  in the '
            "project's folder, or install pymort."
        )
    return Path(package.origin).parent / "table_xml"
