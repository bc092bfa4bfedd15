"""The times at which the schedule needs a row, and what each stream pays at them."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from ca2_workbook.reference.life import Vector
from ca2_workbook.topics.cash_flows.question import DAYS_A_YEAR, CashFlows, PaymentStream

INSTANTS = 8  # in each stretch of a stream that is sampled
_DECIMALS = 12  # times that agree to these share a row
_HAIR = 1e-9


def tidy(times: Vector | float) -> Vector:
    rounded: Vector = np.round(np.atleast_1d(times).astype(float), _DECIMALS)
    return rounded


@dataclass(frozen=True)
class Timeline:
    flows: CashFlows

    def years(self, stream: PaymentStream) -> float:
        """Those listed. A perpetuity's last cycle of payments starts after the horizon."""
        if stream.term is not None:
            return stream.term
        before = max(self.flows.horizon + 1 - stream.deferred, 0)
        return (ceil(before / stream.cycle) + 1) * stream.cycle

    def stretches(self, stream: PaymentStream) -> Vector:
        """The ends of the stretches, of up to a year, over which a continuous stream is smooth."""
        start, end = stream.deferred, stream.deferred + self.years(stream)
        cuts = [np.arange(start, end, stream.cycle), np.arange(ceil(start), end), np.array([end])]
        if life := self.flows.life:
            cuts.append(np.arange(ceil(start + life.age % 1), end + life.age % 1) - life.age % 1)
        return np.unique(tidy(np.concatenate(cuts)).clip(start, end))

    def payments(self, stream: PaymentStream) -> tuple[Vector, Vector]:
        """Its times, and what is due at each for a payment of 1, before any rise."""
        if not stream.is_continuous:
            numbers = np.arange(round(self.years(stream) * stream.frequency))
            times = stream.deferred + (numbers + (stream.paid == "in_arrears")) / stream.frequency
            return tidy(times), np.ones(len(times))
        ends = tidy(self.stretches(stream))
        if self.flows.is_spread(stream):
            return ends, np.append(np.ones(len(ends) - 1), 0)
        points, weights = np.polynomial.legendre.leggauss(INSTANTS)
        halves = np.diff(ends)[:, None] / 2
        return tidy((ends[:-1, None] + halves * (points + 1)).ravel()), (halves * weights).ravel()

    def rows_needed(self, stream: PaymentStream) -> float:
        """Roughly, and without making them."""
        if not stream.is_continuous:
            return self.years(stream) * stream.frequency
        each = INSTANTS if self.flows.is_sampled(stream) else 1
        return self.years(stream) / min(stream.cycle, 1) * each

    @cached_property
    def times(self) -> Vector:
        flows = self.flows
        if flows.amounts:
            days = np.array(flows.dates)
            return (days - days[0]) / DAYS_A_YEAR if flows.dates else np.array(flows.times)
        listed = [0.0, flows.value_at or 0, *(single.at for single in flows.singles)]
        return np.unique(
            np.concatenate([tidy(np.array(listed)), *(self.payments(s)[0] for s in flows.streams)])
        )

    def due(self, stream: PaymentStream) -> Vector:
        """By row. For a stream that is spread, 1 means that it is paid until the next row."""
        times, due = self.payments(stream)
        if self.flows.is_spread(stream):
            return np.where((times[0] <= self.times) & (self.times < times[-1]), 1.0, 0.0)
        return np.bincount(np.searchsorted(self.times, times), due, len(self.times)).astype(float)

    def rises(self, stream: PaymentStream) -> Vector:
        """By row: the rises that it has had, where anything is due."""
        late = (stream.paid == "in_arrears") / stream.frequency
        cycles = (self.times - stream.deferred - late) / stream.cycle
        rises = np.floor(cycles + _HAIR) if stream.increase_every else tidy(cycles)
        return np.where(self.due(stream) > 0, rises, 0.0)

    def is_in_last_cycle(self, stream: PaymentStream) -> Vector:
        cycles = round(self.years(stream) / stream.cycle)
        return 1.0 * (self.rises(stream) >= cycles - 1) * (self.due(stream) > 0)
