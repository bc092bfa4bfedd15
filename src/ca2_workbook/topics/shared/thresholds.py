"""Cells on the Parameters sheet that stand for a number which no formula may hold."""

from ca2_workbook.common.parameters import Row, row
from ca2_workbook.tables.life_table import MOST_CUT_OFF
from ca2_workbook.topics.shared.mortality import NEAR_CERTAINTY


def _threshold(key: str, label: str, value: float, note: str) -> Row:
    return row(label, value, "general", key, note, key)


# A life table's own sheet uses this one.
OF_A_SERIES = _threshold(
    "slowest_fall",
    "Margin for a geometric series",
    1e-6,
    "A series is summed only if its ratio is at least this far below 1.",
)
OF_A_LIFE = (
    row(
        "Lives reaching a table's last age",
        MOST_CUT_OFF,
        "percent",
        "most_cut_off",
        "If more than this share reach the age where a table is closed, a check asks for review.",
    ),
    _threshold(
        "near_certainty",
        "Death rate that counts as 1",
        NEAR_CERTAINTY,
        "A rate this high, from a law or after a loading, is taken as 1.",
    ),
    _threshold("rounding", "Rounding error", 1e-12, "A difference this small counts as none."),
    OF_A_SERIES,
    _threshold("vast", "Stand-in for infinity", 1e30, "For a series that has no finite sum."),
)
