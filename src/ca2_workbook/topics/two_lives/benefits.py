"""The benefits in the model: their amounts, and their value on the status."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.two_lives import notation, within_year
from ca2_workbook.topics.two_lives.years import PARTS, OnAStatus, Signs, TwoLivesYears

_BY_SHARES = {
    "x": ("+[given_first_share]*", " + s₁ "),
    "y": ("+[given_second_share]*", " + s₂ "),
    "xy": ("+[w]*", " + (1 − s₁ − s₂) "),
}


class BenefitsOnTwo:
    """A level benefit is valued for an amount of 1, as a textbook's factor is, and then scaled."""

    def __init__(self, years: TwoLivesYears) -> None:
        self._years, self._policy = years, years.policy
        policy, signs = self._policy, self._signs()
        self.scale = "[given_amount]" if policy.is_level else "1"
        self.growth = "(1+[given_increase_rate])" if policy.has("increase_rate") else "1"
        years.group = "Benefits"
        self.at_risk = self._amount()  # the year's amount, where it depends on the lives
        self.maturity = years.input("maturity_amount")
        if policy.pays_at_maturity and not self.maturity:
            self.maturity = "1" if policy.is_level else "[benefit:last]"
        self.factors = dict.fromkeys(signs, "")
        if policy.is_annuity:
            self.factors = within_year.annuity(years, "b", policy.benefit_timing, signs)
        elif policy.pays_on_death:
            self.factors = within_year.claim(years, signs)
        self.at_once = self.guaranteed = ""
        if policy.guaranteed:
            self._guarantee()
        self.value = OnAStatus("cover", "Benefits", "B{}", policy.status, signs)
        if policy.is_level:
            heading = "Annuity of 1" if policy.is_annuity else "Assurance of 1"
            symbol = notation.benefit_symbol(policy)
            self.value = replace(self.value, heading=heading, symbol=symbol, style="factor")
        years.combine(years.value(self.value, self._in_year, self.maturity, self.growth))

    def _in_year(self, part: str) -> str:
        return added(self.at_once, product(self.at_risk, self.factors[part]))

    def _signs(self) -> Signs:
        if not self._policy.has("first_share"):
            return PARTS[self._policy.status]
        formula = "1-[given_first_share]-[given_second_share]"
        method = "It makes up the whole amount while both are alive."
        self._years.figure(
            worked("w", "Share on the joint life", formula, method, "factor", "1 − s₁ − s₂")
        )
        return _BY_SHARES

    def _amount(self) -> str:
        policy, years = self._policy, self._years
        started = "([t]>=[fixed_deferred])" if policy.deferred else "1"
        if policy.is_level:
            covered = worked(
                "benefit", "Covered", f"1*{started}", "1 after the deferment.", "whole"
            )
            return years.add(covered) if policy.deferred else "1"
        amount, rises = years.input("amount"), "[t]"
        if policy.deferred and policy.has("increase_amount", "increase_rate"):
            method = "The years since benefits started."
            rises = years.add(worked("rises", "Increases", "[t]-[fixed_deferred]", method, "whole"))
            started = "([rises]>=0)"
        if policy.has("increase_amount"):
            amount = f"({amount}+[given_increase_amount]*{rises})"
        if policy.has("increase_rate"):
            amount += f"*{self.growth}^{rises}"
        method = "The year's amount, after any deferment and with any increases."
        return years.add(
            worked("benefit", "Benefit", product(started, amount), method, symbol="bₜ")
        )

    def _guarantee(self) -> None:
        """Once started, it is the same whoever is alive. Until then it is one deferred sum."""
        years, is_deferred = self._years, bool(self._policy.deferred)
        after = f"([t]>=[fixed_guaranteed]{'+[fixed_deferred]' * is_deferred})*[benefit]"
        method = "The year's amount, once the guarantee is over."
        self.at_risk = years.add(worked("at_risk", "Not guaranteed", after, method, symbol="b′ₜ"))
        certain = within_year.certain(years, self._policy.benefit_timing)
        left = product("([benefit]-[at_risk])", certain) + "+[v]*[sure:next]"
        left += "*([t]>=[fixed_deferred])" * is_deferred
        method = "Their value at the start of the year, once they have started."
        sure = worked("sure", "Guaranteed payments left", left, method, symbol="Γₜ")
        self.guaranteed = years.add(replace(sure, closing=0))
        if is_deferred:
            whole, method = (
                "([t]=[fixed_deferred])*[sure]",
                "All of it, in the year that it starts.",
            )
            self.at_once = years.add(worked("at_once", "Guarantee starts", whole, method), True)
            self.guaranteed = "[sure]-[at_once]"

    @property
    def epv(self) -> Column:
        formula, relation = product(self.scale, "[cover]"), self.value.relation
        if self._policy.is_level:
            relation = f"S ({relation})" if len(self.value.signs) > 1 else f"S {relation}"
        if self.guaranteed and not self.at_once:
            formula, relation = f"[guarantee]+{formula}", f"Γ₀ + {relation}"
        method = "The expected present value of the benefits, with both lives alive at the outset."
        return worked("epv", "Expected present value", formula, method, "money", "EPV", relation)

    @property
    def working(self) -> list[Column]:
        method = "From the first row of the year table."
        sure = worked("guarantee", "Guaranteed payments", "[sure:first]", method, symbol="Γ₀")
        return [sure] * bool(self.guaranteed and not self.at_once) + self.value.at_outset
