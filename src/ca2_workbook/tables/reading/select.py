"""Ultimate rates by attained age and select rates by age at selection, from either layout in use.

The CMI prints a row for each attained age, so row 50, duration 1 is q[49]+1. The SOA and most
textbooks print a row for each age at selection, so the same place holds q[50]+1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from ca2_workbook.tables.life_table import SelectRates
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.figures import Values, bad_age
from ca2_workbook.tables.reading.validation import read_values

ULTIMATE_NOTE = "The file is a select table. These are its ultimate rates."
_ATTAINED_AGE_ASSUMED = (
    "The headings do not say how the select rates are set out. Each row was taken as an attained "
    'age, so that its second rate is q[x-1]+1. If that rate is q[x]+1, head it "q[x]+1".'
)
_FEW = 0.1

ByAge = Mapping[int, float]


def by_attained_age(column: SourceColumn) -> Values:
    """The column's lx or qx, at the ages that they are really for."""
    values, later = read_values(column), _years_later(column)
    if values.figures[0].age + later < 0:
        raise bad_age(column.block, values.figures[0].row)
    return values._replace(figures=[f._replace(age=f.age + later) for f in values.figures])


def _years_later(column: SourceColumn) -> int:
    """From a row's age to the age of its figure in this column: 0 in the attained-age layout."""
    claim, period = column.claim, len(column.select)
    if claim.ages_later is not None and (claim.kind != "unknown" or not period):
        return claim.ages_later
    if column.is_select and column.is_by_selection:
        return column.years_since_selection
    if not period:
        return 0
    if column.is_by_selection:
        return period
    if claim.ages_later == 0 or claim.kind != "unknown" or column.ages_are("attained"):
        return 0
    holds = column.holds
    raise column.refusal(
        f"the ultimate rate could be for this row's age or for age x + {period}: say which with "
        f'--holds {holds} or --holds "{holds}+{period}".'
    )


def select_rates(ultimate: SourceColumn) -> tuple[SelectRates | None, list[str]]:
    """The rates of the select columns that belong to this one, and any warning."""
    durations = [column.claim.duration or 0 for column in ultimate.select]
    if durations != list(range(durations[0], durations[0] + len(durations))) or durations[0] > 1:
        return None, []
    if ultimate.holds == "mu":
        raise ultimate.refusal("select forces of mortality are not converted: give them as qx.")
    alike = partial(replace, holds=ultimate.holds, grounds=ultimate.grounds, unit=ultimate.unit)
    columns = [read_values(alike(column)).by_age for column in ultimate.select]
    at_the_end = by_attained_age(ultimate).by_age
    by_selection, warnings = _years_later(ultimate) > 0 or ultimate.is_by_selection, []
    last = ultimate.select[-1].claim
    is_the_cmis = ultimate.claim.ultimate and ultimate.claim.ages_later == 0  # "Durations 2+"
    is_stated = is_the_cmis or last.ages_later is not None or ultimate.ages_are("attained")
    if not (by_selection or is_stated) and len(columns) > 1 and ultimate.holds != "lx":
        by_selection = share_above(columns[-1], at_the_end) > _FEW
        warnings += [_ATTAINED_AGE_ASSUMED] * (not by_selection)
    if not by_selection:
        columns = [{age - t: q for age, q in column.items()} for t, column in enumerate(columns)]
    if ultimate.holds == "lx":
        columns.append({age - len(columns): lives for age, lives in at_the_end.items()})
        columns = [
            {
                age: 1 - later[age] / lives
                for age, lives in now.items()
                if 0 <= later.get(age, -1) <= lives != 0
            }
            for now, later in pairwise(columns)
        ]
    return complete_rows(columns), warnings


def share_above(select: ByAge, ultimate: ByAge) -> float:
    """Only a row by age at selection, whose last rate is for an older age, can outgrow qx."""
    return sum(q > ultimate.get(age, 1) for age, q in select.items()) / max(1, len(select))


def complete_rows(columns: Sequence[ByAge]) -> SelectRates | None:
    """The longest run of ages at selection that has a rate for every duration with lives left."""
    rows = {}
    for age in sorted(columns[0]):
        row: list[float] = []
        for column in columns:
            if age not in column and 1 not in row:
                break
            row.append(column.get(age, 1.0))
        else:
            rows[age] = tuple(row)
    runs = [[age for _, age in run] for _, run in groupby(enumerate(rows), lambda n: n[1] - n[0])]
    if not runs:
        return None
    longest = max(runs, key=len)
    return SelectRates(longest[0], tuple(rows[age] for age in longest))
