"""A question's interest in formulas: its typed cells, and the effective rates from them."""

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import (
    SPOT,
    OwnInterest,
    conversion,
    forward_rate,
    quotation,
    times_a_year,
)
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, step_years

_FIELD = "interest_rate"


class InterestCells:
    """Each route makes its own, so that each converts the quoted rates for itself.

    `within` is as for `TypedCells.add`, and tells a second rate of interest from the first.
    """

    def __init__(self, question: Question, interest: OwnInterest, within: str = "") -> None:
        self._question, self._interest, self._within = question, interest, within
        self._steps = [
            str(n) * interest.is_stepped for n in range(1, len(interest.compounding) + 1)
        ]

    def add_to(self, cells: TypedCells) -> None:
        interest, within = self._interest, self._within
        value = interest.interest_rate if interest.is_own else Formula(f"[{_FIELD}]")
        cells.add(_FIELD, "", value, "percent", unit="a year", within=within)
        for step, times in zip(self._steps, interest.compounding, strict=True):
            cells.relabel(f"{within}{_FIELD}{step}", *quotation(times))
            if often := times_a_year(times):
                label = "Interest is convertible, times a year" + f" (step {step})" * bool(step)
                cells.fix(f"{within}convertible{step}", label, often, "m")

    @property
    def figures(self) -> list[Column]:
        """The effective rate of each step, to be listed together. Its key is `i`, or `i1` on."""
        return [self._effective(n) for n in range(len(self._steps))]

    def in_year(self, year: str) -> str:
        """A formula for the effective rate in a year, which counts from 1."""
        rate = f"{self._within}i"
        if not self._interest.is_stepped:
            return f"[{rate}]"
        years = step_years(self._question, self._within + _FIELD, self._interest.interest_rate)
        return f"LOOKUP({year},{years},[{rate}1..{rate}{self._steps[-1]}])"

    def _effective(self, n: int) -> Column:
        step, times = self._steps[n], self._interest.compounding[n]
        cell = f"{self._question.key}.given_{self._within}{_FIELD}"
        often = fixed(self._question, f"{self._within}convertible{step}")
        formula, notation = conversion(times, f"[{cell}{step}]", often)
        if times == SPOT and n:
            formula, notation = forward_rate(f"{cell}{n}", f"{cell}{step}")
        heading = "Effective rate of interest"
        if step:
            year = self._interest.interest_rate[n][0]
            heading = f"Forward rate in year {year}" if times == SPOT else f"{heading}, step {step}"
        return Column(
            f"{self._within}i{step}",
            heading,
            symbol="i",
            formula=formula,
            notation=notation,
            method="The yearly rate that is equivalent to the rate quoted.",
            style="rate",
        )
