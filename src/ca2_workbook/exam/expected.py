"""What an exam workbook should give on the inputs and table that it holds now."""

from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ca2_workbook.basis import INPUT_LIMITS, Basis
from ca2_workbook.errors import InputError
from ca2_workbook.exam.about import HEADLINES, ROWS_QUOTED
from ca2_workbook.exam.results import SOURCES
from ca2_workbook.exam.workbook import require_lives
from ca2_workbook.layout.inputs import present_column, present_value
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.reference.life import Expected
from ca2_workbook.settings.limits import AMOUNT, SHARE
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.tables.life_table import RADIX, LifeTable


def expected_now(recipe: dict[str, Any], results: Calculated) -> dict[str, Expected]:
    inputs: dict[str, Any] = {
        key: present_value(results, key, limits) for key, limits in INPUT_LIMITS.items()
    }
    inputs |= {key: tuple(recipe[key]) for key in ("ages", "option_ages")}
    basis = Basis(**inputs, currency="", title="", table="")
    table = LifeTable("on the Data sheet", recipe["first_age"], "lx", _survivors(results))
    require_lives(basis, table)
    return expected_in(basis, table)


def expected_in(basis: Basis, table: LifeTable) -> dict[str, Expected]:
    """The NumPy model's figures by key, the charts' points included."""
    model = expected_results(basis, table)
    copies = {f"results.{key}": model[source] for key, source in SOURCES.items() if source in model}
    # Layout 2 has the option premium's parts on a sheet of their own.
    moved = {key.replace("scenario3.", "parts."): figures for key, figures in model.items()}
    return model | moved | copies | headlines(copies)


def headlines(expected: dict[str, Expected]) -> dict[str, Expected]:
    """The first sheet's figures, which quote some rows of Results."""
    quoted = {}
    for key in (key for key in HEADLINES if f"results.{key}" in expected):
        values, scale = expected[f"results.{key}"]
        figures = np.take(values, [0, np.size(values) // 2, -1])
        for row, value in zip(ROWS_QUOTED, figures, strict=True):
            quoted[f"about.{key}_{row}"] = Expected(value, float(np.max(scale)))
    return quoted


def _survivors(results: Calculated) -> tuple[float, ...]:
    if "data.qx" in results.areas:
        rates = present_column(results, "data.qx", SHARE)
        lives = accumulate(rates, lambda alive, q: alive * (1 - q), initial=RADIX)
        return tuple(lives)[: results.areas["data.lx"].rows]
    typed = present_column(results, "data.lx", AMOUNT)
    if not typed[0] or any(later > now for now, later in pairwise(typed)):
        raise InputError("lx does not fall with age.")
    return typed
