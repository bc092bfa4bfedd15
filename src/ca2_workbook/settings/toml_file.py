"""A TOML file, read so that all of its problems are reported together."""

import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import decode, read_bytes
from ca2_workbook.settings.values import TypedFloat, nearest, shown

Reader = Callable[[object], Any]

_LARGEST_FILE = 1_000_000
_MOST_SYNTAX_ERRORS = 10
_TEXT_OR_COMMENT = re.compile(
    r'(?s:""".*?"""|' r"'''.*?''')|" r'"(?:\\.|[^"\\\n])*"|' r"'[^'\n]*'|#.*"
)
_THOUSANDS = re.compile(r"(?<![\d._])[1-9]\d{0,2}(?:,\d{3})+(?![\d_])")


def read_toml(path: Path) -> tuple[dict[str, Any], list[str]]:
    """The file's settings, and a problem for each line that had to be left out to read it."""
    lines = re.split(r"\r\n|\r|\n", decode(read_bytes(path, _LARGEST_FILE), path.name))
    lines = [_plain_spaces(line) for line in lines]
    _refuse_split_thousands(lines, path.name)
    problems: list[str] = []
    for _ in range(_MOST_SYNTAX_ERRORS):
        try:
            return tomllib.loads("\n".join([*lines, ""]), parse_float=TypedFloat), problems
        except (ValueError, RecursionError) as error:
            place = re.search(r"at line (\d+)", str(error))
            if not place or not lines[int(place[1]) - 1 :]:
                problems.append(f"{path.name} is not TOML ({error}): close each quote and bracket.")
                break
            number = int(place[1])
            line = lines[number - 1].strip()
            problems.append(f"{path.name}, line {number}: {line[:70]}: {_remedy(line, error)}")
            if not re.match(r"[\w\s-]+[=:]", line):
                break  # what follows a broken heading or list would be misjudged
            lines[number - 1] = ""
    raise InputError(*problems)


def read_settings(
    typed: Mapping[str, object], readers: Mapping[str, Reader], place: str, problems: list[str]
) -> dict[str, Any]:
    """Each typed value through its key's reader. What cannot be read joins `problems`."""
    settings = {}
    for key, value in typed.items():
        if key not in readers:
            problems.append(f"{place}: {shown(key)} is not a known key: {nearest(key, readers)}")
            continue
        try:
            settings[key] = readers[key](value)
        except ValueError as error:
            problems.append(f"{place}: {key} = {shown(value)} {error}")
    return settings


def _refuse_split_thousands(lines: list[str], file: str) -> None:
    """In a list, TOML takes 1,250 for two numbers. Spaces after the other commas give that away."""
    bare = _TEXT_OR_COMMENT.sub(lambda text: "\n" * text[0].count("\n"), "\n".join(lines))
    for number, line in enumerate(bare.split("\n"), start=1):
        for part in re.split(r"[\[\]{}]", line):
            found = None if "=" in part or ":" in part else _THOUSANDS.search(part)
            if found and (",0" in found[0] or re.search(r"\d, ", part)):
                raise InputError(
                    f"{file}, line {number}: {found[0]} could be one number or several: leave out "
                    "the commas in thousands, and put a space after each of the others."
                )


def _plain_spaces(line: str) -> str:
    """Pasted lines bring no-break spaces, which TOML refuses outside quotes."""
    outside, *quoted = re.split(r"""(["'].*)""", line, maxsplit=1)
    return outside.replace("\u00a0", " ") + "".join(quoted)


def _remedy(line: str, error: Exception) -> str:
    key, equals, value = (part.strip() for part in line.split("#")[0].partition("="))
    if "overwrite" in str(error):
        return "this key is given twice: keep one."
    if re.search("[“”‘’„]", value):
        return 'curly quotes are not TOML: use straight ones (").'
    if "\\" in value:
        return "a backslash needs single quotes round the value, or use / in a path."
    if " " in key and equals:
        return f"a key has no spaces: write {key.lower().replace(' ', '_')}."
    if equals and value and value[0] not in "\"'[{":
        return f'put the value in quotes: {key} = "{value}".'
    return f"this is not TOML ({str(error).split(' (at')[0]}): write key = value."
