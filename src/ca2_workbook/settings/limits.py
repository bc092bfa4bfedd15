"""The range that an input may take, shared by the file readers and the workbook's validation."""

from dataclasses import dataclass
from math import inf, isfinite


@dataclass(frozen=True)
class Limits:
    lowest: float
    highest: float = inf
    above_lowest: bool = False  # the lowest value itself is not allowed
    whole: bool = False
    percent: bool = False

    def allow(self, value: float) -> bool:
        high_enough = value > self.lowest if self.above_lowest else value >= self.lowest
        in_range = isfinite(value) and high_enough and value <= self.highest
        return in_range and (not self.whole or value == int(value))

    def __str__(self) -> str:
        noun = "a whole number" if self.whole else "a rate" if self.percent else "a number"
        lowest, highest = (
            f"{limit * 100:g}%" if self.percent else f"{limit:,.15g}"
            for limit in (self.lowest, self.highest)
        )
        if self.lowest == -inf:
            return noun
        if self.highest == inf:
            return f"{noun} above {lowest}" if self.above_lowest else f"{noun} of {lowest} or more"
        if self.above_lowest:
            return f"{noun} above {lowest} and up to {highest}"
        return f"{noun} from {lowest} to {highest}"


OLDEST_AGE = 150
LARGEST_AMOUNT = 1e15

AGE = Limits(0, OLDEST_AGE, whole=True)
YEARS = Limits(1, OLDEST_AGE, whole=True)
INTEREST = Limits(-0.05, 0.25, percent=True)
MULTIPLE = Limits(0, 20, above_lowest=True)
SHARE = Limits(0, 1, percent=True)
AMOUNT = Limits(0)
POSITIVE_AMOUNT = Limits(0, above_lowest=True)
