"""Actuarial workbooks in live formulas, proved by recalculation.

Only the names in `__all__` are public.
"""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ca2_workbook.errors import CheckError, InputError
from ca2_workbook.files.paths import one_path

__all__ = ["CheckError", "InputError", "build", "solve"]


def build(
    basis_file: str | os.PathLike[str] | None = None,
    *,
    output_dir: str | os.PathLike[str] = "output",
    summary: bool = True,
    audit_trail: bool = False,
    force: bool = False,
    **basis: object,
) -> list[Path]:
    """Write the Project L3 workbook and its summary, and return their paths.

    With `audit_trail=True` the Word audit trail is written too, and its path comes last.
    Other keywords are basis keys, such as `interest_rate="5%"`, and override the file.
    Raises InputError for bad input and CheckError if a check fails; nothing is then written.
    """
    from ca2_workbook.deliverables.exam import build_exam  # so that other commands start quickly

    source = None if basis_file is None else one_path(basis_file)
    built = build_exam(
        source, basis, one_path(output_dir), summary=summary, audit_trail=audit_trail, force=force
    )
    for warning in built.warnings:
        warnings.warn(warning, stacklevel=2)
    return built.paths


@dataclass(frozen=True)
class Answer:
    workbook: Path
    results: dict[str, Any]  # by defined name: a number, words, or a list from the outset


def solve(
    file: str | os.PathLike[str], output_dir: str | os.PathLike[str] = "output", force: bool = False
) -> Answer:
    """Write one workbook for a file of questions, and return its path with every result.

    Raises InputError for bad input and CheckError if a check fails; nothing is then written.
    """
    from ca2_workbook.deliverables.questions import solve_file

    solved = solve_file(one_path(file), one_path(output_dir), force)
    for warning in solved.warnings:
        warnings.warn(warning, stacklevel=2)
    return Answer(solved.paths[0], solved.results)
