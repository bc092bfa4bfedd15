"""A bond in NumPy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.bond.question import NOMINAL, TIE, Bond
from ca2_workbook.topics.shared.payments import (
    discount_factors,
    equivalent_rates,
    nominal_frequency,
)
from ca2_workbook.topics.shared.yields import Balance, balance_of, search_for


@dataclass(frozen=True)
class Holding:
    bond: Bond

    @cached_property
    def times(self) -> Vector:
        return np.arange(1, self.bond.latest + 1) / self.bond.frequency - (self.bond.elapsed or 0)

    @cached_property
    def indexed(self) -> Vector:
        if not (index := self.bond.indexation):
            return np.ones(self.bond.latest)
        growth: Vector = (1 + index.inflation) ** (self.times + index.index_age - index.lag)
        return growth * index.latest_index / index.base_index

    @cached_property
    def discounts(self) -> Vector:
        assert self.bond.interest
        index = self.bond.indexation
        real = (1 + index.inflation) ** -self.times if index and index.is_real else 1
        return discount_factors(self.bond.interest.effective, self.times) * real

    def received(self, count: int, price: float) -> Vector:
        """After tax, if it was bought at this price and is redeemed with this coupon."""
        bond = self.bond
        amounts = np.zeros(bond.latest)
        amounts[:count] = NOMINAL * bond.coupon / bond.frequency * (1 - (bond.income_tax or 0))
        amounts[count - 1] += bond.redemption - (bond.gains_tax or 0) * max(
            bond.redemption - price, 0
        )
        return amounts * self.indexed

    def flows(self, count: int, price: float) -> Balance:
        return balance_of(np.append(0, self.times), np.append(-price, self.received(count, price)))

    def worth(self, count: int) -> float:
        """Its value is linear in the price, until the price passes the redemption money."""
        top = self.bond.redemption
        if_free, if_no_gain = (float(self.received(count, p) @ self.discounts) for p in (0, top))
        return if_no_gain if if_no_gain >= top else if_free / (1 - (if_no_gain - if_free) / top)

    @cached_property
    def count(self) -> int:
        """The coupon with which it is redeemed."""
        bond = self.bond
        if not bond.is_callable:
            return bond.latest
        if bond.price is None:
            prices = np.array([self.worth(n) for n in range(bond.earliest, bond.latest + 1)])
            return bond.earliest + int(np.argmax(prices <= prices.min() * (1 + TIE)))
        # The yield moves steadily with the term, so one of the two ends is the worst.
        soonest = self.flows(bond.earliest, bond.price)
        search = search_for(soonest, self.times[-1], may_be_several=False)
        at_soonest = np.ravel(search.expected(soonest)["yields"].values)
        is_later_worse = (
            not search.count or self.flows(bond.latest, bond.price)(at_soonest)[0] < -TIE / 100
        )
        return bond.latest if is_later_worse else bond.earliest

    @cached_property
    def price(self) -> float:
        return self.bond.price or self.worth(self.count)

    @property
    def balance(self) -> Balance:
        return self.flows(self.count, self.price)


def expected(bond: Bond) -> dict[str, Expected]:
    holding = Holding(bond)
    times, price, count = holding.times, holding.price, holding.count
    inflation = bond.indexation.inflation if bond.indexation else 0
    found = bond.search.expected(holding.balance) if bond.search else {}
    if bond.interest and not found:
        rate = (1 + bond.interest.effective[0][1]) * (1 + inflation * bond.is_real) - 1
    else:
        rate = float(np.ravel(found["yield"].values)[0])
    values = holding.received(count, price) * (1 + rate) ** -times
    discounts = (holding.discounts if bond.interest else (1 + rate) ** -times)[:count]
    accrued = NOMINAL * bond.coupon * (bond.elapsed or 0) * holding.indexed[0]
    return {
        "price": Expected(price, NOMINAL),
        "accrued": Expected(accrued, NOMINAL),
        "clean_price": Expected(price - accrued, NOMINAL),
        "redeemed": Expected(count / bond.frequency),
        "yield": Expected(rate, 100.0),
        "real_yield": Expected((1 + rate) / (1 + inflation) - 1, 100.0),
        "par_yield": Expected(bond.frequency * (1 - discounts[-1]) / discounts.sum(), 100.0),
        "duration": Expected(times @ values / price),
        "convexity": Expected((times * (times + 1)) @ values / price / (1 + rate) ** 2),
        **equivalent_rates(rate, nominal_frequency(bond.frequency)),
        **found,
    }
