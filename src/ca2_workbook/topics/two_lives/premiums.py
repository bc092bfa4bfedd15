"""The net premium in the model, and the reserves by who is alive."""

from collections.abc import Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.two_lives import notation, within_year
from ca2_workbook.topics.two_lives.benefits import BenefitsOnTwo
from ca2_workbook.topics.two_lives.policy import RESERVES
from ca2_workbook.topics.two_lives.years import PARTS, OnAStatus, TwoLivesYears

_IS_POSSIBLE = {"both": "[alive_xy]>0", "first": "[alive_x]>0", "second": "[alive_y]>0"}


class PremiumsOnTwo:
    """`annuity` values premiums of 1, unless there is only one."""

    def __init__(self, years: TwoLivesYears, benefits: BenefitsOnTwo) -> None:
        self._years, self._benefits, policy = years, benefits, years.policy
        self.annuity: OnAStatus | None = None
        self.period = "single" if policy.is_single_premium else "a year"
        if policy.is_single_premium:
            return
        years.group, status = "Premiums", policy.premium_status
        self._due = years.input("premium_pattern") or "1"
        if policy.premium_term:
            due = f"([t]<[fixed_premium_term])*{self._due}"
            method = "The year's premium, for a premium of 1."
            self._due = years.add(worked("due", "Premium due", due, method, "general", "πₜ"))
        self._factors = within_year.annuity(years, "p", policy.premium_timing, PARTS[status])
        symbol = notation.premium_symbol(policy)
        self.annuity = OnAStatus(
            "annuity", "Premiums of 1", symbol, status, PARTS[status], "factor"
        )
        years.combine(years.value(self.annuity, self.in_year))

    def in_year(self, part: str) -> str:
        return product(self._due, self._factors[part])

    @property
    def net_premium(self) -> Column:
        formula, relation = "[epv]", "EPV"
        if self.annuity:
            formula, relation = "[epv]/[annuity]", f"EPV / {self.annuity.own_symbol}"
        method = "By the equivalence principle: it pays for the benefits alone."
        heading = f"Net premium, {self.period}"
        return worked("net_premium", heading, formula, method, "money", "P", relation)

    def add_reserves(self, premium: str, expenses: Mapping[str, str] | None = None) -> None:
        """Gross reserves if there are `expenses`, which are by state, and otherwise net."""
        years, benefits, is_gross = self._years, self._benefits, expenses is not None
        heading, symbol = ("Gross reserve", "ₜVᵍ") if is_gross else ("Reserve", "ₜV")
        years.group = f"{heading}s"
        for state, key in RESERVES.items():
            due = self.annuity.given(state) if self.annuity else "([t]=0)" * (state == "both")
            net = added(
                product(benefits.scale, benefits.value.given(state)),
                benefits.guaranteed,
                expenses[state] if expenses else "",
            )
            net += f"-{premium}*{due}" * bool(due)
            reserve = Column(
                "gross_" * is_gross + key,
                f"{heading}, {notation.ALIVE[state]}",
                symbol=symbol,
                formula=f"IF({_IS_POSSIBLE[state]},{net},0)" if net else "0",
                notation=f"benefits{' + expenses' * is_gross} − premiums, all to come",
                method="Just before the year's premium. It is 0 once those lives cannot be alive.",
                style="money result",
                names_closing=True,
            )
            years.add(replace(reserve, name=f"{years.policy.key}_{reserve.key}"), to_the_end=True)
