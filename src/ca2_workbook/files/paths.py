"""Paths as a shell would give them, since those of Windows leave ~ and wildcards to the program."""

import glob
import os
import re
import shlex
from pathlib import Path

from ca2_workbook.errors import InputError

_OFFICE_LOCKS = ("~$", ".~lock.")


def matching(typed: str | os.PathLike[str], folder: Path = Path()) -> list[Path]:
    """The files that * and ? match. A path that exists, or that matches none, stands as it is."""
    # Path's own expanduser raises an error on an unknown user.
    path = Path(os.path.expanduser(typed))  # noqa: PTH111
    if os.path.lexists(folder / path) or not {"*", "?"} & {*str(path)}:
        return [folder / path]
    pattern = str(path).replace("[", "[[]")  # a bracket is part of many a file's name
    found = (folder / name for name in glob.glob(pattern, root_dir=folder))  # noqa: PTH207
    return sorted(one for one in found if not one.name.startswith(_OFFICE_LOCKS)) or [folder / path]


def one_path(typed: str | os.PathLike[str], folder: Path = Path()) -> Path:
    first, *others = matching(typed, folder)
    if others:
        raise InputError(
            f"{typed} matches {len(others) + 1} files, such as {first.name} and {others[0].name}: "
            "name just one."
        )
    return first


def quoted_for_shell(path: Path) -> str:
    """The path, to be pasted into a command."""
    text = f".{os.sep}{path}" if str(path).startswith("-") else str(path)
    if os.name != "nt":
        return shlex.quote(text)
    if re.search("[$`]", text):  # which PowerShell reads even between double quotes
        return "'" + text.replace("'", "''") + "'"
    return text if re.fullmatch(r"[\w.:/\\-]+", text) else f'"{text}"'
