"""Expenses in the model, and the gross premium."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.two_lives.benefits import BenefitsOnTwo
from ca2_workbook.topics.two_lives.notation import ALIVE
from ca2_workbook.topics.two_lives.policy import STATES
from ca2_workbook.topics.two_lives.premiums import PremiumsOnTwo
from ca2_workbook.topics.two_lives.years import PARTS, OnAStatus, TwoLivesYears


class ExpensesOnTwo:
    """`working` is for the first sheet, where an input is close enough to go by its address."""

    def __init__(
        self, years: TwoLivesYears, benefits: BenefitsOnTwo, premiums: PremiumsOnTwo
    ) -> None:
        self._years, self._policy, self._premiums = years, years.policy, premiums
        self._benefits = benefits
        self.working: list[Column] = []
        self.charged = "[given_premium]" if years.policy.has("premium") else "[gross_premium]"
        years.group = "Expenses"
        self._renewals, self._commission = self._renewal_expenses(), self._renewal_shares()
        self._claims = self._claims_of_1(benefits)
        claims = f"[{self._claims.key}:cell]" if self._claims else ""
        self._costs = self._total(
            "costs",
            "Fixed expenses",
            "money",
            "E",
            {
                "I": self._given("initial_expense"),
                "R": "[renewals:cell]" * bool(self._renewals),
                "c × claims of 1": product(self._given("claim_expense"), claims),
                "c″ EPV": product(self._given("claim_amount_share"), "[epv:cell]"),
            },
        )
        self._shares = self._total(
            "shares",
            "Expenses on premiums of 1",
            "factor",
            "F",
            {
                "f₀": self._initial_share,
                "renewal shares": "[commission:cell]" * bool(self._commission),
                "f′ × claims of 1": product(self._given("claim_premium_share"), claims),
            },
        )

    def _given(self, key: str) -> str:
        return f"[given_{key}:cell]" * self._policy.has(key)

    @property
    def _initial_share(self) -> str:
        pattern = self._policy.inputs.get("premium_pattern", ())
        weight = f"[given_premium_pattern{'1' * (len(pattern) > 1)}:cell]" if pattern else "1"
        return product(self._given("initial_premium_share"), weight)

    def _total(self, key: str, heading: str, style: str, symbol: str, terms: dict[str, str]) -> str:
        """A line of working from the terms that there are, each under its notation."""
        if not (formula := added(*terms.values())):
            return ""
        relation = " + ".join(words for words, term in terms.items() if term)
        method = "The sum of those that the policy has."
        self.working.append(worked(key, heading, formula, method, style, symbol, relation))
        return f"[{key}]"

    def _valued(
        self, payments: OnAStatus, in_year: Callable[[str], str], at_end: str = ""
    ) -> OnAStatus:
        self._years.combine(self._years.value(payments, in_year, at_end))
        self.working += payments.at_outset
        return payments

    def _renewal_expenses(self) -> OnAStatus | None:
        if not (expense := self._years.input("renewal_expense")):
            return None
        status = self._policy.runs_while
        renewals = OnAStatus("renewals", "Renewal expenses", "R{}", status, PARTS[status])
        return self._valued(renewals, lambda _: f"([t]>0)*{expense}")

    def _renewal_shares(self) -> OnAStatus | None:
        annuity = self._premiums.annuity
        if not annuity or not (share := self._years.input("renewal_premium_share")):
            return None
        shares = replace(annuity, key="commission", heading="Renewal shares", symbol="F{}")
        return self._valued(
            shares, lambda part: product("([t]>0)", share, self._premiums.in_year(part))
        )

    def _claims_of_1(self, benefits: BenefitsOnTwo) -> OnAStatus | None:
        """1 with each payment on death or at maturity."""
        if not self._policy.has("claim_expense", "claim_premium_share"):
            return None
        if self._policy.is_level:
            return benefits.value
        claims = replace(
            benefits.value, key="claims", heading="Claims of 1", symbol="K{}", style="factor"
        )
        at_end = f"1*({benefits.maturity}>0)" * bool(benefits.maturity)
        return self._valued(
            claims, lambda part: product("([benefit]>0)", benefits.factors[part]), at_end
        )

    def results(self) -> Iterator[Column]:
        annuity = self._premiums.annuity
        outgo, cost = ("([epv]+[costs])", "(EPV + E)") if self._costs else ("[epv]", "EPV")
        income, margin = ("[annuity]", annuity.own_symbol) if annuity else ("1", "1")
        if self._shares:
            income, margin = f"({income}-[shares])", f"({margin} − F)"
        formula, relation = f"{outgo}/{income}", f"{cost} / {margin}"
        if not self._costs and not self._shares:
            formula, relation = "[net_premium]", "P, as there are no expenses"
        method = "By the equivalence principle: it pays for the benefits and the expenses."
        heading = f"Gross premium, {self._premiums.period}"
        yield worked("gross_premium", heading, formula, method, "money", "G", relation)
        if self._policy.has("premium"):
            formula, relation = f"{outgo}-[given_premium]*{income}", f"{cost} − G′ × {margin}"
            method = "Benefits and expenses, less the premiums charged. A profit is negative."
            yield worked(
                "expected_loss", "Expected loss", formula, method, "money", "E[L]", relation
            )

    def by_state(self) -> dict[str, str]:
        """The value of all the expenses to come, at the premium charged."""
        premium = "G′" if self._policy.has("premium") else "G"
        first = {
            "I": self._given("initial_expense"),
            f"f₀ {premium}": product(self._initial_share, self.charged),
        }
        claim = {
            "c": self._given("claim_expense"),
            f"f′ {premium}": product(self._given("claim_premium_share"), self.charged),
        }
        at_outset = product(
            "([t]=0)", self._total("outset", "Paid at the outset", "money", "", first)
        )
        each = self._total("each", "Paid with each claim", "money", "", claim)
        share = product(self._given("claim_amount_share"), self._benefits.scale)
        in_symbols = "c″ S" if self._policy.is_level else "c″"
        on_benefits = self._total("cs", "Paid on the benefits", "factor", "", {in_symbols: share})
        streams = (
            ("1", self._renewals),
            (self.charged, self._commission),
            (each, self._claims),
            (on_benefits, self._benefits.value),
        )
        values = {}
        for state in STATES:
            later = (product(factor, one.given(state)) for factor, one in streams if one)
            formula = added(at_outset * (state == "both"), *later)
            column = worked(
                f"expenses_{state}", f"Expenses, {ALIVE[state]}", formula, "All that are to come."
            )
            values[state] = formula and self._years.add(column, to_the_end=True)
        return values
