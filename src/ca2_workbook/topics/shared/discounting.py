"""Compound interest in formulas: equivalent rates, and the discount to any time."""

from dataclasses import dataclass, replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.columns import counter
from ca2_workbook.topics.shared.interest import OwnInterest, conversion, quotation, times_a_year
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, step_years, typed

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789.", "⁰¹²³⁴⁵⁶⁷⁸⁹·")
EQUIVALENTS = ("d", "v", "force", "nominal_i", "nominal_d")


def annuity_symbol(
    letter: str, years: float | str | None, frequency: float = 1, deferred: float = 0
) -> str:
    """Such as ₂|ä⁽¹²⁾₁₀⌉. With no years it is a perpetuity."""
    often = f"⁽{frequency:.4g}⁾".translate(_SUPERSCRIPTS) * (frequency != 1)
    term = f"{years:.5g}".translate(_SUBSCRIPTS) if isinstance(years, int | float) else years or "∞"
    return f"{deferred:.4g}|".translate(_SUBSCRIPTS) * bool(deferred) + f"{letter}{often}{term}⌉"


def equivalents(question: Question, rate: str) -> list[Column]:
    """The other ways of quoting a level rate. The question needs the fixed term `nominal`."""
    m = fixed(question, "nominal")
    lines = (
        ("Rate of discount", "d", f"{rate}/(1+{rate})", "i / (1 + i)"),
        ("Discount factor", "v", f"1/(1+{rate})", "1 / (1 + i)"),
        ("Force of interest", "δ", f"LN(1+{rate})", "ln(1 + i)"),
        (
            "Nominal rate of interest",
            "i⁽ᵐ⁾",
            f"{m}*((1+{rate})^(1/{m})-1)",
            "m ((1 + i)^(1/m) − 1)",
        ),
        ("Nominal rate of discount", "d⁽ᵐ⁾", f"{m}*(1-[v]^(1/{m}))", "m (1 − v^(1/m))"),
    )
    method = "Equivalent to the effective rate."
    return [
        Column(
            key,
            heading,
            symbol=symbol,
            formula=formula,
            notation=notation,
            method=method,
            style="factor proved" if key == "v" else "rate proved",
        )
        for key, (heading, symbol, formula, notation) in zip(EQUIVALENTS, lines, strict=True)
    ]


def equivalents_again(question: Question, rate: str) -> list[Column]:
    """The same for a second route, each by way of the force."""
    m = fixed(question, "nominal")
    formulas = (
        "1-EXP(-[force])",
        "EXP(-[force])",
        f"-LN(1/(1+{rate}))",
        f"{m}*(EXP([force]/{m})-1)",
        f"[nominal_i]/(1+[nominal_i]/{m})",
    )
    pairs = zip(equivalents(question, rate), formulas, strict=True)
    return [replace(one, formula=formula, notation="", style="factor") for one, formula in pairs]


def fix_nominal_frequency(cells: TypedCells, frequency: int) -> None:
    cells.fix("nominal", "Nominal rates are convertible, times a year", frequency, "m")


def add_rate(
    cells: TypedCells, field: str, label: str, rate: float, compounding: int, within: str = ""
) -> None:
    """The typed cells of a further rate, which has no steps."""
    kind, symbol = quotation(compounding)
    unit = "a year" if compounding == 1 else kind.lower().replace("rate of ", "")
    cells.add(field, label, rate, "percent", symbol, unit, within)
    if often := times_a_year(compounding):
        cells.fix(f"{within}{field}_m", f"{label}: times convertible", often, "m", f"{within}m")


def effective_rate(question: Question, field: str, compounding: int) -> str:
    """A formula for the effective value of such a rate."""
    return conversion(compounding, typed(question, field), fixed(question, f"{field}_m"))[0]


@dataclass(frozen=True)
class Discounting:
    """For a table with a column of times, `t`. The route also needs `figures`, listed together."""

    question: Question
    interest: OwnInterest

    @property
    def figures(self) -> list[Column]:
        return InterestCells(self.question, self.interest).figures

    @property
    def rate(self) -> str:
        """The model's effective rate from a row's time on."""
        return "[rate_then]" if self.interest.is_stepped else "[i]"

    @property
    def columns(self) -> list[Column]:
        """The model's, of which the last is `discount`."""
        method = "The value at the outset of 1 paid at this time."
        discount = Column(
            "discount", "Discount", symbol="vᵗ", formula="(1+[i])^-[t]", method=method
        )
        if not self.interest.is_stepped:
            return [discount]
        at = "INDEX([step_{}:all],[step_then])".format
        return [
            Column(
                "step_then",
                "Step of interest",
                formula="MATCH([t],[step_start:all],1)",
                method="The step in force from this time on.",
                style="whole",
                width=8,
            ),
            Column(
                "rate_then",
                "Rate of interest",
                symbol="i",
                formula=at("rate"),
                method="That step's.",
                style="rate",
            ),
            replace(
                discount,
                symbol="v(t)",
                formula=f"{at('discount')}/(1+[rate_then])^([t]-{at('start')})",
            ),
        ]

    @property
    def tables(self) -> list[Table]:
        """That the model's columns read, if the rate has steps."""
        return self._steps(
            Column(
                "step_discount",
                "Discount to its start",
                symbol="v(t)",
                formula="[step_discount:previous]/(1+[step_rate:previous])^([step_start]-[step_start:previous])",
                opening=1,
                method="Through each earlier step, at its own rate.",
            )
        )

    @property
    def accumulation(self) -> Column:
        """For a second route: what 1 grows to by each time, from the forces of interest."""
        exponent = "LN(1+[i])*[t]"
        if self.interest.is_stepped:
            exponent = "SUMPRODUCT(([t]>[step_start:all])*([t]-[step_start:all])*[step_rise:all])"
        method = "What 1 grows to, from the force of interest."
        return Column("growth", "Accumulation of 1", formula=f"EXP({exponent})", method=method)

    @property
    def force(self) -> str:
        """For a second route: the force of interest from a row's time on."""
        stepped = "SUMPRODUCT(([t]>=[step_start:all])*[step_rise:all])"
        return stepped if self.interest.is_stepped else "LN(1+[i])"

    @property
    def tables_again(self) -> list[Table]:
        return self._steps(
            Column(
                "step_rise",
                "Rise in the force",
                formula="LN((1+[step_rate])/(1+[step_rate:previous]))",
                opening=Formula("LN(1+[step_rate])"),
                method="From the step before.",
            )
        )

    def _steps(self, last: Column) -> list[Table]:
        if not self.interest.is_stepped:
            return []
        numbers = range(1, len(self.interest.interest_rate) + 1)
        years = step_years(self.question, "interest_rate", self.interest.interest_rate)
        columns = [
            counter("step", "Step", numbers, "Steps of interest"),
            Column(
                "step_start",
                "Starts at",
                symbol="t",
                formula=f"INDEX({years},[step])-1",
                method="The start of its first year.",
                style="whole",
            ),
            Column(
                "step_rate",
                "Effective rate",
                symbol="i",
                formula=f"INDEX([i1..i{numbers[-1]}],[step])",
                method="From the list of steps.",
                style="rate",
            ),
        ]
        return [Table(numbers, [*columns, last])]
