"""Select rates, by age at selection, from either of the layouts in use.

The CMI prints a row for each attained age, so row 50, duration 1 is q[49]+1. The SOA and most
textbooks print a row for each age at selection, so the same place holds q[50]+1.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise

from ca2_workbook.tables.life_table import Kind, SelectRates
from ca2_workbook.tables.reading.blocks import age_in
from ca2_workbook.tables.reading.candidates import Candidate
from ca2_workbook.tables.reading.headings import plain
from ca2_workbook.tables.reading.validation import read_values

ULTIMATE_NOTE = "The file is a select table. These are its ultimate rates."

ByAge = Mapping[int, float]


def ultimate_offset(table: Candidate) -> int:
    """Years from a row's age to the age of its ultimate rate: 0 in the attained-age layout."""
    if not table.select:
        return 0
    block, period = table.strand.block, len(table.select)
    said = plain(" ".join(block.heading(block.age_column)))
    by_selection = re.search(r"issue|entry|selection|\[x\]", said) or any(
        column.meaning.ages_later for column in table.select
    )
    first = block.rows[0]
    attained_beside = any(
        column > table.strand.column and age_in(entry) == block.age(first) + period
        for column, entry in block.grid.rows[first].items()
    )
    if table.is_headed and table.meaning.ages_later is not None:
        return table.meaning.ages_later
    if by_selection or attained_beside:
        return period
    if table.meaning.ages_later == 0 or "attained" in said:
        return 0
    raise block.grid.refusal(
        first,
        table.strand.column,
        f"the ultimate rate could be for this row's age or for age x + {period}: head the "
        'ages "attained age" or "age at selection".',
    )


def select_rates(table: Candidate, kind: Kind, ultimate: ByAge) -> SelectRates | None:
    durations = [column.meaning.duration or 0 for column in table.select]
    if durations != list(range(durations[0], durations[0] + len(durations))) or durations[0] > 1:
        return None
    by_selection = ultimate_offset(table) > 0 or any(c.meaning.ages_later for c in table.select)
    columns = []
    for duration, column in enumerate(table.select):
        back = 0 if by_selection else duration
        figures = read_values(column, kind).figures
        columns.append({figure.age - back: float(figure.value) for figure in figures})
    if kind == "lx":
        columns.append({age - len(columns): lives for age, lives in ultimate.items()})
        columns = [
            {
                age: 1 - later[age] / lives
                for age, lives in now.items()
                if 0 <= later.get(age, -1) <= lives != 0
            }
            for now, later in pairwise(columns)
        ]
    return complete_rows(columns)


def complete_rows(columns: Sequence[ByAge]) -> SelectRates | None:
    """The longest run of ages at selection that has a rate for every duration."""
    ages = sorted(age for age in columns[0] if all(age in column for column in columns))
    runs = [[age for _, age in run] for _, run in groupby(enumerate(ages), lambda n: n[1] - n[0])]
    if not runs:
        return None
    longest = max(runs, key=len)
    return SelectRates(longest[0], tuple(tuple(c[age] for c in columns) for age in longest))
