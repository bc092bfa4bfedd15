"""Telling years since a policy began from ages, where no heading calls the numbers ages."""

import re

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.tables.reading.blocks import AgeBlock
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.grid import text_of
from ca2_workbook.tables.reading.headings import is_age_heading
from ca2_workbook.tables.reading.plausibility import FEWEST_REAL_AGES, heaviness
from ca2_workbook.tables.reading.words import phrases, plain, says

_STATED_AGE = re.compile(rf"(?:{phrases('age')}|\baged|\bx ?=)[^\d|]{{0,15}}(\d\d)(?![\d-])")
_WHOLE_OF_LIFE = 90
_TOO_HEAVY = 5  # times modern mortality, for a table that shows no infant deaths


def may_be_by_duration(column: SourceColumn) -> bool:
    """Its rows count from 0 or 1, and its rates do not fall in childhood as real ones do."""
    block, heading = column.block, column.block.age_heading
    if min(block.ages.values()) > 1 or any(map(is_age_heading, heading[:1])):
        return False
    if any(map(is_age_heading, heading)) and not _stated_age(block):  # else it labels an input
        return False
    if column.length > _WHOLE_OF_LIFE and heaviness(column.death_rates) < 2:
        return False
    first, *later = [*column.death_rates.values()][:FEWEST_REAL_AGES] or [0]
    return bool(later) and first < 1.2 * later[-1]


def is_by_duration(column: SourceColumn) -> bool:
    """The same, where a heading, a stated age or the weight of the rates shows it."""
    if not may_be_by_duration(column):
        return False
    heading, multiple = "".join(column.block.age_heading[:1]), heaviness(column.death_rates)
    if says("time", heading) and not says("age", heading):
        return True
    if column.length < FEWEST_REAL_AGES:  # an exercise's rates prove nothing
        return False
    start = _stated_age(column.block) or 0
    older = heaviness({age + start: rate for age, rate in column.death_rates.items()})
    fits_older = start > 0 and multiple * older > 1  # nearer to modern mortality at those ages
    return fits_older or (multiple > _TOO_HEAVY and not says("age", heading))


def not_ages(block: AgeBlock) -> InputError:
    under = "".join(f' under "{text[:40]}"' for text in block.age_heading[:1])
    first, last = min(block.ages.values()), max(block.ages.values())
    fault = f"the numbers{under} were not taken for ages"
    if first <= 1:
        fault += ", since they look like durations"
    start = _stated_age(block)
    if start and first <= 1 and start + last <= OLDEST_AGE:
        fault += f". From age {start}, the lives would be aged {start} to {start + last - first}"
    remedy = 'Add a column of the ages, headed "age". If these are the ages, head them "age".'
    return block.grid.refusal(block.first_row, block.age_column, f"{fault}. {remedy}")


def _stated_age(block: AgeBlock) -> int | None:
    """The one age that the rows above give, as in "Issued at age 40" or "Entry age | 40"."""
    rows = (cells for row, cells in block.grid.rows.items() if row < block.first_row)
    lines = (plain(" ".join(map(text_of, cells.values()))) for cells in rows)
    ages = {int(age) for line in lines for age in _STATED_AGE.findall(line)}
    return ages.pop() if len(ages) == 1 else None
