"""Rows of claims as the user gave them, and whether they make a triangle."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ca2_workbook.errors import InputError

MOST_PERIODS = 240
_FILL_IT = "give the figure, or 0 if it is nil."


@dataclass(frozen=True)
class ClaimRows:
    rows: Sequence[Sequence[float | None]]  # from the oldest origin; None is a blank
    place: Callable[[int, int], str]  # where the user would find a cell, counting from 0
    origins: Sequence[str] = ()
    developments: Sequence[str] = ()
    source: str = ""  # "" if they were typed
    doubts: list[str] = field(default_factory=list)

    def refusal(self, origin: int, age: int, fault: str) -> InputError:
        return InputError(f"{self.place(origin, age)}: {fault}")

    @property
    def ages(self) -> list[int]:
        """Each row's length, without the blanks at its end."""
        filled = ([n for n, cell in enumerate(row, 1) if cell is not None] for row in self.rows)
        return [max(ages, default=0) for ages in filled]

    @property
    def columns(self) -> tuple[tuple[float, ...], ...]:
        return tuple(
            tuple(cell for row in self.rows for cell in row[age : age + 1] if cell is not None)
            for age in range(max(self.ages))
        )


def require_within_limit(origins: int, ages: int) -> None:
    if max(origins, ages) > MOST_PERIODS:
        raise InputError(
            f"the triangle has {origins:,} origins and {ages:,} periods of development, and the "
            f"limit is {MOST_PERIODS} of each: group them into longer periods."
        )


def as_triangle(given: ClaimRows, below_diagonal: str | None) -> ClaimRows:
    """Raises InputError unless each row is unbroken, and no longer than the one before."""
    require_within_limit(len(given.rows), max(given.ages))
    if max(given.ages) < 2:
        raise given.refusal(0, 1, "a triangle needs two periods of development: add the second.")
    given = _without_the_future(given, below_diagonal)
    ages, expected = given.ages, _on_the_diagonal(given)
    # A label may stand ready for an origin that has not begun.
    count = len(ages) - sum(age == 0 >= due for age, due in zip(ages, expected, strict=True))
    for origin, row in enumerate(given.rows[:count]):
        if None in (seen := [*row, None][: ages[origin] or 1]):
            raise given.refusal(origin, seen.index(None), f"the triangle has a hole: {_FILL_IT}")
    for origin, (age, younger) in enumerate(pairwise(ages)):
        if age < younger:
            raise given.refusal(
                origin,
                age,
                "this is blank, though the next origin runs further: give the figure, or remove "
                "the next row if it is a total or starts another triangle.",
            )
    given = replace(given, rows=given.rows[:count], origins=given.origins[:count])
    # Typed rows may be uneven on purpose. In a file, a cell is more likely to have been lost.
    if (uneven := off_the_diagonal(given)) and given.source:
        raise InputError(uneven)
    return given


def off_the_diagonal(given: ClaimRows) -> str:
    """What is wrong with the first origin whose latest figure is of another date than the rest."""
    for origin, (age, due) in enumerate(zip(given.ages, _on_the_diagonal(given), strict=True)):
        if age < due:
            return f"{given.place(origin, age)}: the latest diagonal has a hole: {_FILL_IT}"
        if age > due:
            fault = "this is beyond the latest diagonal: remove it, or complete that diagonal."
            return f"{given.place(origin, max(due, 0))}: {fault}"
    return ""


def _on_the_diagonal(given: ClaimRows) -> list[int]:
    """The age that each origin would have, by the pattern that most of them follow."""
    ages, widest = given.ages, max(*given.ages, len(given.developments))
    falls = Counter(older - age for older, age in pairwise(ages) if 0 < age < older)
    if not falls:
        return [max(ages)] * len(ages)
    gap = min(falls, key=lambda fall: (-falls[fall], fall))
    oldest = Counter(age + gap * n for n, age in enumerate(ages) if 0 < age < max(ages))
    first = max(oldest, key=lambda age: (oldest[age], age))
    return [min(first - gap * n, widest) for n in range(len(ages))]


def _without_the_future(given: ClaimRows, below_diagonal: str | None) -> ClaimRows:
    """Some programs fill the lower half with zeros, and only the user can say if they are data."""
    rows, count, widest = given.rows, len(given.rows), max(given.ages)
    if below_diagonal == "data" or count == 1:
        return given
    latest = max(count, widest)  # the oldest origin's age
    if below_diagonal == "ignore":
        if set(given.ages) != {widest} or widest > count:
            raise InputError(
                'below_diagonal = "ignore" needs full rows, and no fewer origins than periods: '
                "clear those cells instead."
            )
        return replace(given, rows=[row[: latest - n] for n, row in enumerate(rows)])
    if set(given.ages) == {widest} and rows[-1][widest - 1] == 0:
        raise given.refusal(
            count - 1,
            widest - 1,
            'a zero stands below the diagonal: add below_diagonal = "ignore" if the figures there '
            'stand for blanks, or below_diagonal = "data" if they are real.',
        )
    return given
