"""Cash flows in NumPy. Every continuous stream is taken as payments at many instants."""

from dataclasses import dataclass
from functools import cached_property
from math import expm1, log1p
from typing import NamedTuple

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.cash_flows.question import (
    ASSETS,
    LIABILITIES,
    MATCHED,
    NEGLIGIBLE,
    CashFlows,
    PaymentStream,
)
from ca2_workbook.topics.cash_flows.timeline import Timeline, tidy
from ca2_workbook.topics.shared.payments import (
    discount_factors,
    effective,
    equivalent_rates,
    nominal_frequency,
)
from ca2_workbook.topics.shared.steps import Steps

_INSTANTS = 10


class Payments(NamedTuple):
    """Some flows. Those of a perpetuity go on: each cycle repeats the last, with its rise."""

    times: Vector
    amounts: Vector
    side: str
    stream: PaymentStream | None = None
    last: Vector | None = None  # by time: what is due in the last cycle, for a payment of 1

    def moments(self, discounts: Vector, final_rate: float) -> Vector:
        """The sums of c v, t c v and t (t + 1) c v."""

        def weighted(amounts: Vector) -> Vector:
            return np.array([(self.times**power * amounts) @ discounts for power in range(3)])

        sums = weighted(self.amounts)
        if self.stream and self.last is not None:
            years = self.stream.cycle
            x = (1 + (self.stream.increase_rate or 0)) / (1 + final_rate) ** years
            # The sums of xʲ, j xʲ, j² xʲ and j³ xʲ over the later cycles.
            series = x * np.array([1, 1, 1 + x, 1 + 4 * x + x * x]) / (1 - x) ** np.arange(1, 5)
            rise = (self.stream.increase_amount or 0) * self.last
            for amounts, s in ((self.amounts * (self.last > 0), series), (rise, series[1:])):
                a = weighted(amounts)
                later = a[2] * s[0] + 2 * years * a[1] * s[1] + years**2 * a[0] * s[2]
                sums += [a[0] * s[0], a[1] * s[0] + years * a[0] * s[1], later]
        return np.array([sums[0], sums[1], sums[1] + sums[2]])


class AccountRun(NamedTuple):
    balance: float  # at the end
    was_overdrawn: bool
    payback: float  # when it first left overdraft; NaN if it never did


@dataclass(frozen=True)
class FlowValues:
    flows: CashFlows

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.flows)

    @cached_property
    def steps(self) -> Steps:
        return self.flows.interest.effective if self.flows.interest else ((1, 0.0),)

    def alive(self, times: Vector) -> Vector:
        return self.flows.life.alive(times) if self.flows.life else np.ones(len(times))

    def amounts_at(
        self, stream: PaymentStream, times: Vector, unknown: float
    ) -> tuple[Vector, Vector]:
        """Its payments, or its rates of payment, and the cycles that have passed by then."""
        elapsed = times - stream.deferred - (stream.paid == "in_arrears") / stream.frequency
        cycles = elapsed / stream.cycle
        cycles = np.floor(cycles + 1e-9) if stream.increase_every else cycles
        first = unknown if stream.payment is None else stream.payment
        grown = first * (1 + (stream.increase_rate or 0)) ** cycles
        return grown + (stream.increase_amount or 0) * cycles, cycles

    def of_stream(self, stream: PaymentStream, unknown: float) -> Payments:
        times, due = self.timeline.payments(stream)
        if self.flows.is_spread(stream):
            points, weights = np.polynomial.legendre.leggauss(_INSTANTS)
            halves = np.diff(times)[:, None] / 2
            times, due = (
                (times[:-1, None] + halves * (1 + points)).ravel(),
                (halves * weights).ravel(),
            )
        amounts, cycles = self.amounts_at(stream, times, unknown)
        last = due * (np.floor(cycles) == np.floor(cycles[-1])) if stream.term is None else None
        return Payments(times, amounts * due * self.alive(times), stream.side, stream, last)

    def with_unknown(self, unknown: float) -> list[Payments]:
        flows = self.flows
        if flows.amounts:
            real = flows.index[0] / np.array(flows.index) if flows.index else 1
            times = self.timeline.times
            return [Payments(times, np.array(flows.amounts) * real * self.alive(times), "")]
        singles = [
            Payments(at, self.alive(at) * (unknown if s.amount is None else s.amount), s.side)
            for s in flows.singles
            for at in [tidy(s.at)]
        ]
        return singles + [self.of_stream(stream, unknown) for stream in flows.streams]

    def moments(self, payments: list[Payments], side: str) -> Vector:
        own = (p for p in payments if p.side == side)
        sums: Vector = np.sum(
            [p.moments(discount_factors(self.steps, p.times), self.steps[-1][1]) for p in own],
            axis=0,
        )
        return sums

    def net_value(self, payments: list[Payments]) -> float:
        first, *others = (float(self.moments(payments, side)[0]) for side in self.flows.sides)
        return first - sum(others)

    @cached_property
    def value_of_unknown(self) -> float:
        """Of 1 in its place. The other flows cancel, so a large trial keeps more of its digits."""
        known = self.with_unknown(0)
        trial = 1 + sum(np.abs(p.amounts).sum() for p in known)
        return float((self.net_value(self.with_unknown(trial)) - self.net_value(known)) / trial)

    @cached_property
    def unknown(self) -> float:
        is_wanted = self.flows.has_unknown
        return -self.net_value(self.with_unknown(0)) / self.value_of_unknown if is_wanted else 0.0

    @cached_property
    def payments(self) -> list[Payments]:
        return self.with_unknown(self.unknown)

    @cached_property
    def net(self) -> tuple[Vector, Vector]:
        """Every time that is listed, and the net amount then."""
        times, rows = np.unique(
            np.concatenate([p.times for p in self.payments]), return_inverse=True
        )
        return times, np.bincount(rows, np.concatenate([p.amounts for p in self.payments])).astype(
            float
        )

    @cached_property
    def size(self) -> float:
        times, amounts = self.net
        return float(np.abs(amounts) @ discount_factors(self.steps, times))

    @property
    def growth(self) -> float:
        """The rate of interest below which a perpetuity has no value."""
        streams = self.flows.perpetuities.values()
        return max(((1 + (s.increase_rate or 0)) ** (1 / s.cycle) - 1 for s in streams), default=-1)

    def balance(self, rates: Vector) -> Vector:
        (times, amounts), found = self.net, []
        if self.flows.reinvestment_rate is not None:
            times, amounts = np.append(times, self.value_at), np.append(amounts, -self.accumulated)
        for rate in rates:
            values = [amounts * np.exp(-log1p(rate) * times)]
            for p in (p for p in self.payments if p.last is not None):
                discounts = np.exp(-log1p(rate) * p.times)
                values.append(p.moments(discounts, rate)[:1] - p.amounts @ discounts)
            found.append(sum(map(np.sum, values)) / sum(np.abs(each).sum() for each in values))
        return np.array(found)

    @property
    def value_at(self) -> float:
        return float(self.timeline.times[self.flows.value_row or 0])

    @cached_property
    def accumulated(self) -> float:
        flows, at = self.flows, np.array([self.value_at])
        if flows.borrowing_rate is not None:
            return self.run_forward.balance
        if flows.reinvestment_rate is None:
            return self.net_value(self.payments) / float(
                (discount_factors(self.steps, at) * self.alive(at))[0]
            )
        (times, amounts), often = self.net, max(flows.frequency, 1)
        force = log1p(effective(flows.reinvestment_rate, flows.other_compounding))
        years = self.value_at - times
        annuity = np.expm1(force * years) / expm1(force / often) if force else years * often
        return float(amounts @ (1 + expm1(log1p(self.steps[0][1]) / often) * annuity))

    @cached_property
    def run_forward(self) -> AccountRun:
        """An account that takes every flow."""
        flows, times = self.flows, self.timeline.times
        lumps, rates = np.zeros(len(times)), np.zeros(len(times))
        for p in self.payments:
            if flows.amounts:
                lumps = p.amounts
            elif p.stream and flows.is_spread(p.stream):
                is_paid = self.timeline.due(p.stream) > 0
                rates[is_paid] += self.amounts_at(p.stream, times[is_paid], self.unknown)[0]
            else:
                np.add.at(lumps, np.searchsorted(times, p.times), p.amounts)
        discounts, lengths = discount_factors(self.steps, times), np.diff(times, append=times[-1])
        credit = -np.diff(np.log(discounts), append=0) / np.where(lengths, lengths, np.inf)
        debit = credit
        if flows.borrowing_rate is not None:
            debit = np.full(
                len(times), log1p(effective(flows.borrowing_rate, flows.other_compounding))
            )
        balance, is_behind, paybacks = 0.0, False, []
        for row, (time, rate, length) in enumerate(zip(times, rates, lengths, strict=True)):
            slack = NEGLIGIBLE * self.size / discounts[row]
            is_behind |= min(balance, balance := balance + lumps[row]) < -slack
            if is_behind and balance >= -slack:
                paybacks.append(time)
            force = debit[row] if (balance or rate) < 0 else credit[row]
            later = _grown(balance, rate, force, length)
            if later * balance < 0:
                wait = -log1p(balance * force / rate) / force if force else -balance / rate
                paybacks += [time + wait] * bool(balance < -slack)
                later = _grown(0, rate, (debit if rate < 0 else credit)[row], length - wait)
            balance = later
        return AccountRun(balance, is_behind, min(paybacks, default=np.nan))


def _grown(balance: float, rate: float, force: float, years: float) -> float:
    interest = expm1(force * years)
    return balance * (1 + interest) + rate * (interest / force if force else years)


def expected(flows: CashFlows) -> dict[str, Expected]:
    valued = FlowValues(flows)
    size, rate = valued.size, valued.steps[0][1]
    results: dict[str, Expected] = {}
    if flows.search:
        results |= flows.search.expected(valued.balance, valued.growth)
        for key in flows.search.keys if flows.inflation is not None else ():
            results[f"real_{key}"] = Expected(
                (1 + results[key].values) / (1 + (flows.inflation or 0)) - 1, 100.0
            )
    if flows.is_fund:
        results |= _fund_returns(flows, valued.timeline.times)
    if not flows.interest:
        return results
    results |= equivalent_rates(rate, nominal_frequency(flows.frequency))
    results["value"] = Expected(valued.net_value(valued.payments), size)
    if flows.has_unknown:
        scale = size / abs(valued.value_of_unknown)
        results["unknown"] = Expected(valued.unknown, scale)
        results["unknown_a_year"] = Expected(valued.unknown * flows.unknown_frequency, scale)
    if flows.value_row is not None:
        at = np.array([valued.value_at])
        results["accumulated"] = Expected(
            valued.accumulated,
            size / float((discount_factors(valued.steps, at) * valued.alive(at))[0]),
        )
    if flows.has_payback:
        results["payback"] = Expected(valued.run_forward.payback)
    for side in flows.sides:
        value, timed, twice = valued.moments(valued.payments, side)
        with np.errstate(all="ignore"):
            results[f"{side}duration"] = Expected(timed / value, 100.0)
            results[f"{side}convexity"] = Expected(twice / value / (1 + rate) ** 2, 100.0)
        results |= {f"{side}value": Expected(value, size)} if side else {}
    return results | (_redington(results) if flows.is_immunisation else {})


def _redington(results: dict[str, Expected]) -> dict[str, Expected]:
    def ratio(key: str) -> float:
        return float(results[ASSETS + key].values) / float(results[LIABILITIES + key].values)

    conditions = {
        "values_match": abs(ratio("value") - 1) <= MATCHED,
        "durations_match": abs(ratio("duration") - 1) <= MATCHED,
        "more_convex": ratio("convexity") > 1 + NEGLIGIBLE,
    }
    conditions["immunised"] = all(conditions.values())
    return {key: Expected(float(holds)) for key, holds in conditions.items()}


def _fund_returns(flows: CashFlows, times: Vector) -> dict[str, Expected]:
    amounts, fund = np.array(flows.amounts), np.array(flows.fund)
    returns = {"simple_return": -amounts.sum() / (amounts @ (times[-1] - times))}
    if flows.fund:
        growth = np.prod(fund[1:] / (fund + amounts)[:-1])
        returns["time_weighted_return"] = growth ** (1 / (times[-1] - times[0])) - 1
    return {key: Expected(rate, 100.0) for key, rate in returns.items()}
