"""A rate of interest, however it is quoted: its reading, its limits and its conversion."""

from collections.abc import Mapping
from functools import partial
from math import ceil, expm1, floor, log1p
from typing import NamedTuple

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import INTEREST, Limits
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import CONTINUOUS, read_frequency_or_continuous


class Interest(NamedTuple):
    steps: Steps
    compounding: tuple[int, ...] = (1,)  # how often each step's rate compounds, as quoted

    @property
    def effective(self) -> "Interest":
        quoted = zip(self.steps, self.compounding, strict=True)
        steps = tuple((year, _effective_rate(rate, times)) for (year, rate), times in quoted)
        return Interest(steps, (1,) * len(steps))


def _effective_rate(quoted: float, compounding: int) -> float:
    """The yearly rate of interest for a force, or a rate convertible so many times a year."""
    if compounding == 1:
        return quoted
    return expm1(compounding * log1p(quoted / compounding) if compounding else quoted)


def quoted_limits(compounding: int) -> Limits:
    """The quoted rates, to a hundredth of 1%, whose effective rates are allowed."""
    if compounding == 1:
        return INTEREST
    forces = (log1p(INTEREST.lowest), log1p(INTEREST.highest))
    lowest, highest = (compounding * expm1(f / compounding) if compounding else f for f in forces)
    return Limits(ceil(lowest * 1e4) / 1e4, floor(highest * 1e4) / 1e4, percent=True)


def quotation(compounding: int) -> tuple[str, str]:
    """What a rate that is quoted this way is called, and its symbol."""
    if compounding == CONTINUOUS:
        return "Force of interest", "δ"
    return ("Rate of interest", "i") if compounding == 1 else ("Nominal rate of interest", "i⁽ᵐ⁾")


def conversion(quoted: str, times: str) -> tuple[str, str]:
    """The effective rate for a force, or a rate convertible `times` a year, and its notation."""
    if not times:
        return f"EXP({quoted})-1", "exp(δ) − 1"
    return f"(1+{quoted}/{times})^{times}-1", "(1 + i⁽ᵐ⁾ / m)ᵐ − 1"


def read_interest(value: object) -> Interest:
    is_quote = isinstance(value, dict) and not all(str(key)[:1].isdigit() for key in value)
    quoted = _quoted(value) if is_quote else by_year(value, _one_rate)
    if 1 not in quoted:
        raise ValueError('must start at policy year 1: add a step such as 1 = "4%".')
    steps = tuple((year, rate) for year, (rate, _) in quoted.items())
    return Interest(steps, tuple(compounding for _, compounding in quoted.values()))


def _one_rate(value: object) -> tuple[float, int]:
    rate, *others = _quoted(value).items()
    if others or rate[0] != 1:
        raise ValueError("has steps of its own: give one rate.")
    return rate[1]


def _quoted(value: object) -> dict[int, tuple[float, int]]:
    """By policy year: the rate as quoted, and how often it compounds."""
    if not isinstance(value, Mapping):
        return {1: (values.number(value, quoted_limits(1)), 1)}
    if set(value) == {"force"}:
        word, compounding = "force", CONTINUOUS
    elif set(value) == {"nominal", "frequency"}:
        word, compounding = (
            "nominal",
            read_part("frequency", value["frequency"], read_frequency_or_continuous),
        )
    else:
        raise ValueError(
            'is not a rate: write "4%", { force = 0.05 }, { nominal = "6%", frequency = 12 } '
            'or steps such as { 1 = "4%", 11 = "5%" }.'
        )
    read = partial(by_year, read=partial(values.number, limits=quoted_limits(compounding)))
    return {year: (rate, compounding) for year, rate in read_part(word, value[word], read).items()}
