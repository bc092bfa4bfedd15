"""Reasons that can be tested: a result as the product of the things that drive it."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isclose, log, prod

from ca2_workbook.documents.curves import Curve

_CLOSE_ENOUGH = 1e-6  # the results are differences, and so less exact than their drivers
_CLEAR_LEAD = 1.1  # a driver that is no further ahead of the next does not dominate


@dataclass(frozen=True)
class Drivers:
    """`result` should be `constant` times each driver, raised to its power of 1 or -1."""

    result: Curve
    drivers: Mapping[str, tuple[Curve, int]]
    constant: float = 1.0

    def multiply_out(self, age: int) -> bool:
        factors = [(curve.at(age), power) for curve, power in self.drivers.values()]
        if not all(value > 0 for value, _ in factors) or not self.result.at(age) > 0:
            return False
        product = self.constant * prod(value**power for value, power in factors)
        return isclose(product, self.result.at(age), rel_tol=_CLOSE_ENOUGH)

    def main(self, start: int | None = None, end: int | None = None) -> str:
        """The driver that clearly leads from one age to another, and at each step, or ""."""
        start = self.result.first_age if start is None else start
        end = self.result.last_age if end is None else end
        if not all(map(self.multiply_out, range(start, end + 1))):
            return ""
        leader = self._leader(start, end, _CLEAR_LEAD)
        return leader * all(self._leader(age, age + 1) == leader for age in range(start, end))

    def _leader(self, start: int, end: int, lead: float = 1.0) -> str:
        change = log(self.result.at(end) / self.result.at(start))
        if abs(change) < _CLOSE_ENOUGH:
            return ""
        shares = {
            name: power * log(curve.at(end) / curve.at(start)) / change
            for name, (curve, power) in self.drivers.items()
        }
        first, second, *_ = sorted(shares, key=shares.__getitem__, reverse=True)
        return first if shares[first] > lead * shares[second] else ""
