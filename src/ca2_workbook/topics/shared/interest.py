"""A rate of interest, however it is quoted: its reading, its limits and its conversion."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from math import ceil, expm1, floor, log1p
from typing import NamedTuple

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import INTEREST, OLDEST_AGE, Limits
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import CONTINUOUS, read_frequency_or_continuous

ANY_INTEREST = Limits(-0.5, 2, percent=True)  # where no life table limits it
# How a step is quoted: 1 if effective, m if convertible m times a year, -m for a rate of discount
# convertible so, CONTINUOUS for a force, or this for the spot rate to the end of the step's year.
SPOT = 1000


class Interest(NamedTuple):
    steps: Steps
    compounding: tuple[int, ...] = (1,)  # how each step is quoted

    @property
    def effective(self) -> "Interest":
        """The effective rate over each step. Spot rates give the forward rate for each year."""
        steps = []
        for n, ((year, rate), times) in enumerate(zip(self.steps, self.compounding, strict=True)):
            if times == SPOT and n:
                rate = expm1(year * log1p(rate) - n * log1p(self.steps[n - 1][1]))
            steps.append((year, _effective_rate(rate, times)))
        return Interest(tuple(steps), (1,) * len(steps))

    @property
    def first(self) -> "Interest":
        return Interest(self.steps[:1], (1,) if SPOT in self.compounding else self.compounding[:1])

    @property
    def is_ordinary(self) -> bool:
        """Whether a life table can be worked at it."""
        quoted = zip(self.steps, self.compounding, strict=True)
        return all(quoted_limits(times).allow(rate) for (_, rate), times in quoted)

    def warnings(self, years: float) -> list[str]:
        last = len(self.steps)
        if SPOT not in self.compounding or years <= last:
            return []
        return [
            f"the spot rates stop at {last} years, so the last forward rate is used after that."
        ]


@dataclass(frozen=True)
class OwnInterest:
    """A question's interest, with its field named after its input cells."""

    interest_rate: Steps
    compounding: tuple[int, ...] = (1,)
    is_own: bool = True  # if not, its cell follows the workbook's rate

    @classmethod
    def of(cls, interest: Interest, is_own: bool) -> "OwnInterest":
        return cls(*interest, is_own)

    @property
    def quoted(self) -> Interest:
        return Interest(self.interest_rate, self.compounding)

    @property
    def effective(self) -> Steps:
        return self.quoted.effective.steps

    @property
    def is_stepped(self) -> bool:
        return len(self.interest_rate) > 1

    def limits(self, step: int, effective: Limits = INTEREST) -> Limits:
        return quoted_limits(self.compounding[step], effective)


def _effective_rate(quoted: float, compounding: int) -> float:
    if compounding in (1, SPOT):
        return quoted
    return expm1(compounding * log1p(quoted / compounding) if compounding else quoted)


def quoted_limits(compounding: int, effective: Limits = INTEREST) -> Limits:
    """The quoted rates, to a hundredth of 1%, whose effective rates are allowed."""
    if compounding in (1, SPOT):
        return effective
    forces = (log1p(effective.lowest), log1p(effective.highest))
    lowest, highest = (compounding * expm1(f / compounding) if compounding else f for f in forces)
    return Limits(ceil(lowest * 1e4) / 1e4, floor(highest * 1e4) / 1e4, percent=True)


def quotation(compounding: int) -> tuple[str, str]:
    """What a rate that is quoted this way is called, and its symbol."""
    named = {
        CONTINUOUS: ("Force of interest", "δ"),
        1: ("Rate of interest", "i"),
        -1: ("Rate of discount", "d"),
        SPOT: ("Spot rate", "y"),
    }
    nominal = ("interest", "i") if compounding > 0 else ("discount", "d")
    return named.get(compounding, (f"Nominal rate of {nominal[0]}", f"{nominal[1]}⁽ᵐ⁾"))


def times_a_year(compounding: int) -> int:
    """How often a nominal rate is convertible, or 0 for any other kind of rate."""
    return 0 if compounding in (1, -1, SPOT) else abs(compounding)


def conversion(compounding: int, quoted: str, times: str) -> tuple[str, str]:
    """The formula and notation of the effective rate. `times` is the cell for `times_a_year`."""
    if compounding == CONTINUOUS:
        return f"EXP({quoted})-1", "exp(δ) − 1"
    if compounding == -1:
        return f"{quoted}/(1-{quoted})", "d / (1 − d)"
    if compounding < 0:
        return f"(1-{quoted}/{times})^-{times}-1", "(1 − d⁽ᵐ⁾ / m)⁻ᵐ − 1"
    if times_a_year(compounding):
        return f"(1+{quoted}/{times})^{times}-1", "(1 + i⁽ᵐ⁾ / m)ᵐ − 1"
    return quoted, ""


def forward_rate(earlier: str, later: str) -> tuple[str, str]:
    """Likewise for a year's forward rate, from the keys of two neighbouring spot rates."""
    return (
        f"(1+[{later}])*((1+[{later}])/(1+[{earlier}]))^[{earlier}_from]-1",
        "(1 + yₜ)ᵗ / (1 + yₜ₋₁)ᵗ⁻¹ − 1",
    )


def read_interest(value: object, limits: Limits = INTEREST) -> Interest:
    is_quote = isinstance(value, dict) and not all(str(key)[:1].isdigit() for key in value)
    if isinstance(value, dict) and set(value) == {"spot"}:
        return read_part("spot", value["spot"], partial(_spot_rates, limits=limits))
    one_rate = partial(_one_rate, limits=limits)
    quoted = _quoted(value, limits) if is_quote else by_year(value, one_rate)
    if 1 not in quoted:
        raise ValueError('must start at policy year 1: add a step such as 1 = "4%".')
    steps = tuple((year, rate) for year, (rate, _) in quoted.items())
    return Interest(steps, tuple(compounding for _, compounding in quoted.values()))


def _spot_rates(value: object, limits: Limits) -> Interest:
    if not isinstance(value, list) or not 0 < len(value) <= OLDEST_AGE:
        raise ValueError('is not a list of rates for 1, 2, ... years, such as ["3%", "3.5%"].')
    read = partial(values.number, limits=limits)
    steps = tuple(enumerate((read_part("a rate", rate, read) for rate in value), start=1))
    interest = Interest(steps, (SPOT,) * len(steps))
    for year, forward in interest.effective.steps:
        if not limits.allow(forward):
            raise ValueError(
                f"makes year {year}'s forward rate {forward:.1%}, which is not {limits}."
            )
    return interest


def _one_rate(value: object, limits: Limits) -> tuple[float, int]:
    rate, *others = _quoted(value, limits).items()
    if others or rate[0] != 1:
        raise ValueError("has steps of its own: give one rate.")
    return rate[1]


def _quoted(value: object, limits: Limits) -> dict[int, tuple[float, int]]:
    """By policy year: the rate, and how it is quoted."""
    if not isinstance(value, Mapping):
        return {1: (values.number(value, limits), 1)}
    if set(value) == {"force"}:
        word, compounding = "force", CONTINUOUS
    elif set(value) in ({"nominal", "frequency"}, {"discount", "frequency"}, {"discount"}):
        word = "nominal" if "nominal" in value else "discount"
        times = read_part("frequency", value.get("frequency", 1), read_frequency_or_continuous)
        compounding = times if word == "nominal" else -times
    elif set(value) == {"nominal"}:
        raise ValueError("does not say how often it is convertible: add frequency, such as 12.")
    else:
        raise ValueError(
            'is not a rate: write "4%", { force = 0.05 }, { nominal = "6%", frequency = 12 }, '
            '{ discount = "4%" }, { spot = ["3%", "4%"] } or steps such as { 1 = "4%", 11 = "5%" }.'
        )
    read = partial(by_year, read=partial(values.number, limits=quoted_limits(compounding, limits)))
    return {year: (rate, compounding) for year, rate in read_part(word, value[word], read).items()}
