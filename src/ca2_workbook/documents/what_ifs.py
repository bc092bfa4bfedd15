"""The results with one input changed, by recalculating the workbook itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ca2_workbook.basis import INPUT_LIMITS, Basis
from ca2_workbook.errors import CheckError
from ca2_workbook.spreadsheets.engine import Calculation

_STEPS = {"interest_rate": 0.01, "mortality_multiple": 0.5, "option_take_up": 0.1}
_HEADLINES = (
    "scenario1.whole_life",
    "scenario1.term",
    "scenario2.whole_life",
    "scenario3.option_premium",
)


class Case(NamedTuple):
    """The premiums at the first priced age."""

    key: str  # the input that was changed; "" for the basis as priced
    value: float
    whole_life: float
    term: float
    impaired: float
    option: float


class Limit(NamedTuple):
    """The largest figures, over all ages, on a basis where they should be nothing."""

    loading: float
    option: float


def sensitivities(basis: Basis, results: Calculation) -> list[Case]:
    """A step that would leave an input's range is left out."""
    cases = [_case("", 0, results)]
    for key, step in _STEPS.items():
        for value in (round(getattr(basis, key) + change, 12) for change in (-step, step)):
            if INPUT_LIMITS[key].allow(value):
                with _typed(results, key, value):
                    cases.append(_case(key, value, results))
    return cases


def _case(key: str, value: float, results: Calculation) -> Case:
    return Case(key, value, *map(results.number, _HEADLINES))


def limiting_case(results: Calculation, key: str, value: float) -> Limit:
    with _typed(results, key, value):
        rates = zip(
            *map(results.numbers, ("scenario1.whole_life", "scenario2.whole_life")), strict=True
        )
        return Limit(
            max(abs(impaired - standard) for standard, impaired in rates),
            max(map(abs, results.numbers("results.option_premium"))),
        )


@contextmanager
def _typed(results: Calculation, key: str, value: float) -> Iterator[None]:
    with results.changed({results.areas[key]: [value]}):
        if results.value("checks_failed") != 0:
            raise CheckError(f"A check fails with {key} = {value}, so nothing was written.")
        yield
