"""A chosen column as lx or qx, or a refusal that names the cell at fault."""

from itertools import dropwhile, pairwise

from ca2_workbook.errors import InputError
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.durations import is_by_duration, not_ages
from ca2_workbook.tables.reading.figures import Reading, Values
from ca2_workbook.tables.reading.rates import as_qx, other_reading

_LARGEST_RADIX = 10**15


def read_values(column: SourceColumn) -> Values:
    """The one valid reading of the column. "9.994" may be read two ways, but rarely validly."""
    block = column.block
    if block.rival is not None:
        raise block.grid.refusal(
            block.first_row,
            block.age_column,
            f"this column and {block.grid.line(block.rival)} could each be the ages: head the "
            'right one "age".',
        )
    if is_by_duration(column):
        raise not_ages(block)
    for section in column.sections:
        section.require_ages_at_the_ends()
    valid, refusals = [], []
    readings = [section.readings() for section in column.sections]
    for which in (0, -1)[: max(map(len, readings))]:
        try:
            valid.append(_validated(column, [f for part in readings for f in part[which]]))
        except InputError as refusal:
            refusals.append(refusal)
    if not valid:
        raise refusals[-1 if block.grid.decimal_mark == "," else 0]
    _require_one_reading(column, valid[0].figures, valid[-1].figures)
    if column.holds == "lx":  # readings that differ only in the radix: 100,000 is not 100
        return max(valid, key=lambda values: values.figures[0].value)
    return valid[0]


def _validated(column: SourceColumn, reading: Reading) -> Values:
    if not reading:
        raise column.refusal("the column is empty.")
    values = Values(column.section.in_age_order(reading), [], [])
    if values.figures != reading:
        values.notes.append("The ages were put in rising order.")
    youngest, start = min(column.block.ages.values()), values.figures[0].age
    if youngest < start and not column.select:
        values.warnings.append(
            f"Age {youngest} has no {column.holds}, so the table starts at age {start}."
        )
    return _as_lx(column, values) if column.holds == "lx" else as_qx(column, values)


def _as_lx(column: SourceColumn, values: Values) -> Values:
    figures = list(dropwhile(lambda figure: not figure.value, values.figures)) or values.figures
    grid, first = column.block.grid, figures[0]
    for figure in figures:
        if figure.value < 0:
            fault = f"lx at age {figure.age} is {figure.shown}, which is negative: correct it."
            raise grid.refusal(figure.row, figure.column, fault)
    for now, later in pairwise(figures):
        if later.value > now.value:
            remedy = "Survivors can only fall: correct whichever of the two is mistyped."
            if later == figures[-1] and column.may_be_person_years:
                remedy = "Person-years do that at an open last age: use the column of survivors."
            raise grid.refusal(
                later.row,
                later.column,
                f"lx rises to {later.shown} at age {later.age}, from {now.shown} at age "
                f"{now.age}. {remedy}{other_reading(column)}",
            )
    if not 1 / _LARGEST_RADIX < first.value < _LARGEST_RADIX:
        fault = f"lx starts at {first.shown}: start it from a radix such as 100,000."
        raise grid.refusal(first.row, first.column, fault)
    if first != values.figures[0]:
        late_start = f"lx is 0 before age {first.age}, so the table starts there."
        # A cohort starts from a radix. Otherwise the 0 may be a slip.
        (values.notes if column.series.starts_round else values.warnings).append(late_start)
    return values._replace(figures=figures)


def _require_one_reading(column: SourceColumn, one: Reading, other: Reading) -> None:
    scale = other[0].value / one[0].value if column.holds == "lx" else 1
    pairs = list(zip(one, other, strict=True))
    if any(mine.value * scale != theirs.value for mine, theirs in pairs):
        mine, theirs = next(pair for pair in pairs if pair[0] != pair[1])
        raise column.block.grid.refusal(
            mine.row,
            mine.column,
            f"this could be {mine.shown} or {theirs.shown}, and the rest of the column does not "
            "settle it: save the figures without grouping marks.",
        )
