"""Fitting the workbook to the answers that the flows have, and refusing those with none."""

from dataclasses import replace
from math import ceil, isnan

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import Limits
from ca2_workbook.topics.cash_flows.question import CashFlows
from ca2_workbook.topics.cash_flows.reference import FlowValues
from ca2_workbook.topics.cash_flows.timeline import Timeline
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared import payments
from ca2_workbook.topics.shared.life_keys import read_life
from ca2_workbook.topics.shared.payments import TIME
from ca2_workbook.topics.shared.yields import ABOVE_GROWTH, search_for

_ROUNDING = 1e-12
_LEAST_HORIZON, _LONGEST_PAYBACK = 10, 150  # years for which a perpetuity is listed


def with_life(flows: CashFlows, given: Given) -> CashFlows:
    life = read_life(given, at_least=flows.horizon)
    if any(stream.is_continuous for stream in flows.streams):  # whose instants fit its birthdays
        life = replace(life, ages=Limits(life.age, life.age))
    years = np.arange(TIME.highest + 1)
    streams = list(flows.streams)
    for number, stream in flows.perpetuities.items():
        worth = life.alive(years) if life.goes_on else 1.0 * (years <= life.years)
        if life.mortality.is_constant:
            steps = flows.interest.effective if flows.interest else ((1, 0.0),)
            growth = (1 + (stream.increase_rate or 0)) ** (years / stream.cycle)
            worth *= growth * payments.discount_factors(steps, years)
        if worth[-1] > 1e-15:
            raise InputError(
                f'on this law, payments "for ever" still matter after {TIME.highest:,g} years: '
                "give a term, or value them as a [[contract]]."
            )
        left = max(int(np.argmax(worth <= 1e-15)) - stream.deferred, 1)
        term = ceil(left * stream.frequency) / stream.frequency
        streams[number - 1] = replace(stream, term=term, is_for_life=True)
    flows = replace(flows, life=life, streams=tuple(streams))
    if flows.value_at is not None and not life.alive([flows.value_at])[0] > 0:
        if "value_at" in given.settings:
            raise InputError(
                "value_at is after everyone has died, so there is no survivor: make it earlier."
            )
        return replace(flows, value_at=None, value_row=None)
    return flows


def with_answers(flows: CashFlows) -> CashFlows:
    """Raises InputError if it has none."""
    if flows.is_immunisation:
        flows = replace(flows, value_at=None)
    if flows.perpetuities:
        last_step = flows.interest.interest_rate[-1][0] if flows.interest else 0
        flows = replace(flows, horizon=float(max(ceil(flows.horizon), last_step, _LEAST_HORIZON)))
    _require_a_schedule(flows)
    valued = FlowValues(flows)
    if objection := _objection(valued):
        raise InputError(objection)
    changes = 0 if flows.is_immunisation else _changes_of_sign(valued)
    if flows.interest and changes and flows.reinvestment_rate is None:
        flows = _with_payback(flows)
    if flows.value_at is not None and not flows.amounts:
        flows = replace(
            flows, value_row=int(np.searchsorted(Timeline(flows).times, flows.value_at))
        )
    changes += flows.reinvestment_rate is not None
    # Under a constant force, the rows for a life are enough only at the rate of interest.
    is_endless = (
        flows.life
        and flows.life.mortality.is_constant
        and any(s.is_for_life for s in flows.streams)
    )
    if changes and not (is_endless and flows.interest):
        valued, several = FlowValues(flows), changes > 1 or bool(flows.perpetuities)
        years = float(valued.timeline.times[-1])
        flows = replace(flows, search=search_for(valued.balance, years, valued.growth, several))
    if not flows.interest and not (flows.search and flows.search.count):
        cause = (
            "no rate from -99.9% to 1,000% makes them worth 0"
            if changes
            else "the money all goes one way"
        )
        raise InputError(
            f"the flows have no yield, since {cause}: check that money out is negative, or add "
            "interest_rate for their value."
        )
    return flows


def _changes_of_sign(valued: FlowValues) -> int:
    """The most yields that there can be. A perpetuity ends with the sign of its rises."""
    endless = (p for p in valued.payments if p.stream and p.last is not None)
    ends = [(p.stream and p.stream.increase_amount) or p.amounts[-1] for p in endless]
    amounts = np.append(valued.net[1], ends)
    return int(np.count_nonzero(np.diff(np.sign(amounts[amounts != 0]))))


def _require_a_schedule(flows: CashFlows) -> None:
    timeline = Timeline(flows)
    payments.require_few_rows(max(map(timeline.rows_needed, flows.streams), default=0))
    payments.require_few_rows(len(timeline.times))
    others = (r for r in (flows.borrowing_rate, flows.reinvestment_rate) if r is not None)
    steps = [(1, payments.effective(rate, flows.other_compounding)) for rate in others]
    payments.require_discountable((*FlowValues(flows).steps, *steps), float(timeline.times[-1]))
    for stream in flows.streams:
        if abs(np.log1p(stream.increase_rate or 0)) * timeline.years(stream) / stream.cycle > 100:
            raise InputError(
                "increase_rate compounds past what a spreadsheet can hold: lower it, or shorten "
                "the term."
            )


def _objection(valued: FlowValues) -> str:
    flows, final_rate = valued.flows, valued.steps[-1][1]
    if flows.interest and final_rate < valued.growth + ABOVE_GROWTH:
        return (
            f"a perpetuity grows by {valued.growth:.2%} a year, and interest is only "
            f"{final_rate:.2%}, so its value is infinite: give it a term, lower its "
            "increase_rate, or raise interest_rate."
        )
    if flows.has_unknown and abs(valued.value_of_unknown) < _ROUNDING:
        return 'the flows written "?" are worth nothing in all: move one, or give its amount.'
    largest = max((np.abs(one.amounts).max(initial=0) for one in valued.payments), default=0)
    cancel_out = np.abs(valued.net[1]).max(initial=0) <= _ROUNDING * largest
    if cancel_out and not (flows.is_immunisation and valued.payments[0].amounts.any()):
        return "the flows come to 0 at every time: give an amount that is not 0."
    sums = (valued.moments(valued.payments, side) for side in flows.sides)
    if flows.is_immunisation and np.min(list(sums)) <= 0:
        return (
            "the assets or the liabilities have no value or no duration: write both as "
            "positive amounts, due after the outset."
        )
    if flows.fund and min(np.add(flows.fund, flows.amounts)[:-1]) <= 0:
        return (
            "the fund is empty before its end, so it has no time-weighted return: check "
            "each fund and amount."
        )
    return ""


def _with_payback(flows: CashFlows) -> CashFlows:
    """A perpetuity is listed until it has paid back, if it does so within the limits."""
    if any(map(flows.is_sampled, flows.streams)):
        return flows
    run = FlowValues(flows).run_forward
    if flows.perpetuities and run.was_overdrawn and not run.payback <= flows.horizon:
        rows_a_year = sum(1 + 1 / s.cycle + s.frequency for s in flows.streams)
        longest = min(_LONGEST_PAYBACK, payments.MOST_ROWS // 2 // rows_a_year)
        payback = FlowValues(
            replace(flows, horizon=max(longest, flows.horizon))
        ).run_forward.payback
        if not isnan(payback):
            flows = replace(flows, horizon=max(flows.horizon, float(ceil(payback) + 5)))
    return replace(flows, has_payback=bool(run.was_overdrawn))
