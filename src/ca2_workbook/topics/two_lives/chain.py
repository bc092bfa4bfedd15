"""The second route's table: a chain of three states, and what a year pays from each of them."""

from collections.abc import Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.life_cells_again import LifeCellsAgain, factor
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing
from ca2_workbook.topics.shared.timing_sheet import moments, shares
from ca2_workbook.topics.shared.typed_cells import fixed, in_year, typed
from ca2_workbook.topics.two_lives.notation import ALIVE
from ca2_workbook.topics.two_lives.policy import HOLDS_IN, INPUTS, STATES, PolicyOnTwo

ByState = Mapping[str, str]  # a formula for each state in which there is anything
STAYS = {"both": "[stays]", "first": "[lives1_p]", "second": "[lives2_p]"}
_FROM_BOTH = {"both": "[stays]", "first": "([lives1_p]-[stays])", "second": "([lives2_p]-[stays])"}
_BOTH_DIE, _ONE_DIES = "(1-[lives1_p])*(1-[lives2_p])", "([lives1_p]+[lives2_p]-[stays]-[stays])"


def a_year_on(state: str, values: ByState) -> str:
    """The mean of these values, by who is alive at the end of a year that starts in `state`."""
    if state != "both":
        return product(STAYS[state], values.get(state, ""))
    mean = added(*(product(_FROM_BOTH[later], value) for later, value in values.items()))
    return f"({mean})" if len(values) > 1 else mean


class StateChain:
    def __init__(self, policy: PolicyOnTwo) -> None:
        self.policy, interest = policy, InterestCells(policy, policy.interest)
        self.figures = interest.figures
        years, method = policy.years, "Whole years since the outset."
        self.columns = [
            Column(
                "t",
                "Duration",
                values=range(years),
                closing=years,
                method=method,
                style="whole",
                group="By who is alive",
            )
        ]
        self.lives = [
            LifeCellsAgain(policy, life, f"lives{n}_", is_age_live=False)
            for n, life in enumerate(policy.lives, start=1)
        ]
        for life, state in zip(self.lives, STATES[1:], strict=True):
            for column in life.rates("[t]"):
                self.add(column)
            formula = f"[alive_{state}:previous]*{life.ref('p', 'previous')}"
            alive = factor(
                f"alive_{state}", f"The {state} life is alive", formula, "From the outset."
            )
            self.add(replace(alive, opening=1), to_the_end=True)
        self.add(
            factor("stays", "Both survive the year", "[lives1_p]*[lives2_p]", "Independently.")
        )
        self.of_interest("v", "Discount factor", f"(1+{interest.in_year('[t]+1')})^-1")

    def add(self, column: Column, to_the_end: bool = False) -> str:
        if column.closing is None and (to_the_end or self.policy.goes_on):
            column = replace(column, closing=Formula(column.formula))
        self.columns.append(column)
        return f"[{column.key}]"

    def figure(self, key: str, heading: str, formula: str, style: str = "factor") -> str:
        self.figures.append(worked(key, heading, formula, "", style))
        return f"[{key}]"

    def of_interest(self, key: str, heading: str, formula: str) -> str:
        if self.policy.interest.is_stepped:
            return self.add(factor(key, heading, formula, "At the year's rate of interest."))
        return self.figure(key, heading, formula)

    def input(self, key: str) -> str:
        """Fetched, so that formulas stay short. It is "" if it was not given."""
        steps, one = self.policy.inputs.get(key, ()), INPUTS[key]
        if steps[1:]:
            formula = in_year(self.policy, key, steps, "[t]+1")
            return self.add(worked(key, one.label, formula, "The step for this year.", one.style))
        return self.figure(key, one.label, typed(self.policy, key), one.style) if steps else ""

    def term(self, key: str, heading: str) -> str:
        return self.figure(key, heading, fixed(self.policy, key), "whole")

    def by_state(self, key: str, heading: str, formulas: ByState, style: str = "factor") -> ByState:
        """A column for each formula that is more than a single figure."""
        method = "For the year alone, valued at its start."
        return {
            state: self.add(
                worked(f"{key}_{state}", f"{heading}, {ALIVE[state]}", formula, method, style)
            )
            if any(sign in formula for sign in "*+-")
            else formula
            for state, formula in formulas.items()
            if formula
        }

    def value(
        self,
        key: str,
        heading: str,
        flows: ByState,
        at_end: ByState | None = None,
        growth: str = "1",
        discount: str = "[v]",
    ) -> ByState:
        """Work back from the end, by the chances of moving between the states."""
        ends = {state: formula for state, formula in (at_end or {}).items() if formula}
        states = [state for state in STATES if state == "both" or flows.get(state) or state in ends]
        values, later = (
            {state: f"[{key}_{state}{row}]" for state in states} for row in ("", ":next")
        )
        for state in states:
            flow, closing = flows.get(state, ""), ends.get(state, "0")
            if self.policy.goes_on:
                leaving = a_year_on(state, {one: values[one] for one in states if one != state})
                total = added(flow, product(growth, discount, leaving)) or "0"
                closing = f"({total})/(1-{product(growth, discount, STAYS[state])})"
            formula = added(flow, product(discount, a_year_on(state, later)))
            method = "The year's own, and then the mean value of the state that it ends in."
            column = worked(
                f"{key}_{state}", f"{heading}, {ALIVE[state]}", formula, method, "annuity"
            )
            self.add(replace(column, closing=Formula(closing)))
        return values

    def annuity(self, key: str, timing: Timing, rates: ByState) -> ByState:
        """A year's payments, at these yearly rates in each state."""
        if timing.is_yearly and timing.in_advance:
            return rates
        if timing.is_yearly:
            formulas = {state: product("[v]", a_year_on(state, rates)) for state in STATES}
        else:
            alive = self._while_alive(
                key, timing, ["both", *(one for one in rates if one != "both")]
            )
            spent = {one: f"({alive[one]}-{alive['both']})" for one in alive} | {
                "both": alive["both"]
            }
            formulas = {state: product(rate, alive[state]) for state, rate in rates.items()}
            formulas["both"] = added(
                *(product(rate, spent[state]) for state, rate in rates.items())
            )
        return self.by_state(key, "A year's payments", formulas)

    def _while_alive(self, key: str, timing: Timing, states: list[str]) -> ByState:
        """1 a year while both are alive, and while each one is."""
        w, s, approximation = shares(timing), moments(timing), self.policy.approximation
        if approximation == "constant_force":
            formulas = {state: _at_constant_force(timing, STAYS[state]) for state in states}
        elif approximation == "simple":
            delay = self.figure(f"{key}_delay", "Mean delay of a payment", f"SUMPRODUCT({w}*{s})")
            formulas = {state: f"1-{delay}+{delay}*[v]*{STAYS[state]}" for state in states}
        else:
            none, one, two = (
                self.of_interest(
                    f"{key}_{n}", f"A year's, if {who}", f"SUMPRODUCT({w}*[v]^{s}{f'*(1-{s})' * n})"
                )
                for n, who in enumerate(("nobody dies", "one dies", "both die"))
            )
            formulas = {
                state: f"{STAYS[state]}*{none}+(1-{STAYS[state]})*{one}" for state in states
            }
            formulas["both"] = f"[stays]*{none}+{_ONE_DIES}*{one}+{_BOTH_DIE}*{two}"
        return self.by_state(f"{key}_alive", "1 a year until a death", formulas)

    def claims(self) -> ByState:
        """1 on a death in the year that brings a claim."""
        policy, timing = self.policy, self.policy.benefit_timing
        is_constant = policy.approximation == "constant_force"
        if is_constant and (policy.is_contingent or not timing.is_yearly):
            formulas = self._claims_at_constant_force(timing)
        else:
            formulas = self._claims_by_outcome(timing)
        return self.by_state(
            "claim", "A claim of 1", {s: formulas[s] for s in HOLDS_IN[policy.status]}
        )

    def _claims_by_outcome(self, timing: Timing) -> ByState:
        w, s, one = shares(timing), moments(timing), "[v]"
        second = "[v]/[two]"  # if both die: the value of 1 on a given life's dying second
        if not timing.is_yearly and self.policy.approximation == "simple":
            one = self.of_interest("one", "1 on a death", f"EXP(LN([v])*SUMPRODUCT({w}*{s}))")
            second = "[one]/[two]"
        elif not timing.is_yearly:
            one = self.of_interest("one", "1 on a death", f"SUMPRODUCT([v]^{s}*{w})")
            second = f"SUMPRODUCT([v]^{s}*{w}*({s}{f'-{w}/[two]' * bool(timing.frequency)}))"
        second = self.of_interest("second", "1 on dying second, if both die", second)
        from_both = {
            "joint": f"{one}*{_ONE_DIES}+{_BOTH_DIE}*[two]*({one}-{second})",
            "last_survivor": f"{_BOTH_DIE}*[two]*{second}",
            "dies_first": f"{one}*{_FROM_BOTH['second']}+{_BOTH_DIE}*({one}-{second})",
            "dies_second": f"{_BOTH_DIE}*{second}",
        }[self.policy.status]
        return {state: f"{one}*(1-{STAYS[state]})" for state in STATES} | {"both": from_both}

    def _claims_at_constant_force(self, timing: Timing) -> ByState:
        states, (x, y) = HOLDS_IN[self.policy.status], (STAYS["first"], STAYS["second"])
        if timing.frequency > 1:
            self.figure("period", "Length of a period", f"MIN({moments(timing)})")
        formulas = {state: _on_death(timing, STAYS[state]) for state in states}
        dies = {
            **dict.fromkeys(STATES, ""),
            **self.by_state("dies", "1 on the next death", formulas),
        }
        if self.policy.is_contingent:
            share = f"IF({x}*{y}*(1-{x}*{y})>0,LN({x})/LN({x}*{y}),(1+({x}=0)-({y}=0))/[two])"
            self.add(
                factor("order", "The first life's share", share, "Of the year's first deaths.")
            )
        from_both = {
            "joint": dies["both"],
            "last_survivor": f"{dies['first']}+{dies['second']}-{dies['both']}",
            "dies_first": f"[order]*{dies['both']}",
            "dies_second": f"{dies['first']}-[order]*{dies['both']}",
        }[self.policy.status]
        return dies | {"both": from_both}


def _at_constant_force(timing: Timing, p: str) -> str:
    if timing.frequency == CONTINUOUS:
        return f"IF({p}*([v]*{p}-1)=0,[v]*{p},(1-[v]*{p})/-LN([v]*{p}))"
    w, s = shares(timing), moments(timing)
    return f"IF({p}>0,SUMPRODUCT({w}*[v]^{s}*{p}^{s}),{f'MIN({w})' if timing.in_advance else 0})"


def _on_death(timing: Timing, p: str) -> str:
    if timing.is_yearly:
        return f"[v]*(1-{p})"
    if timing.frequency == CONTINUOUS:
        return f"IF({p}*([v]*{p}-1)=0,-LN({p}+({p}=0))+({p}=0),LN({p})*(1-[v]*{p})/LN([v]*{p}))"
    start, end = moments(Timing(timing.frequency, in_advance=True)), moments(timing)
    return f"IF({p}>0,(1-{p}^[period])*SUMPRODUCT([v]^{end}*{p}^{start}),[v]^[period])"
