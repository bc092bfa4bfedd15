"""What each year's payments are worth at its start, to a life that is then in force.

Each route builds these columns for itself, from the typed cells.
"""

from ca2_workbook.common.parameters import row
from ca2_workbook.layout.blocks import Formula
from ca2_workbook.topics.decrements.terms import EVERY_INPUT, Decrements
from ca2_workbook.topics.shared.algebra import added, product_of_given
from ca2_workbook.topics.shared.cause_columns import INSTANT, INSTANT_SHARE, MARKS, CauseColumns
from ca2_workbook.topics.shared.policy_years import PolicyYears, labelled
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing
from ca2_workbook.topics.shared.timing_sheet import moments
from ca2_workbook.topics.shared.typed_cells import fixed

LEAST_FORCE = row(
    "A force that is all but nil",
    2e-5,
    "general",
    "least_force",
    "Below this, a year's continuous payments are valued at its middle, so as not to divide by 0.",
    "least_force",
)


def rates_by_year(question: Decrements, is_check: bool) -> tuple[PolicyYears, CauseColumns]:
    """A table as far as the chance of staying through each year."""
    years, term = PolicyYears(question, EVERY_INPUT, is_check=is_check), question.term
    method = "Whole years since the outset. The row is policy year t + 1."
    years.add("t", "Duration", "t", "", method, values=range(term), closing=term, style="whole")
    age, method = f"{fixed(question, 'age')}+[t]", "At the start of the year."
    years.add("age", "Age", "x + t", age, method, closing=Formula(age), style="whole", width=7)
    years.band = "Each cause alone"
    causes = CauseColumns(
        years,
        question.causes,
        question.approximation,
        are_results=True,
        needs_forces=not question.is_yearly and question.approximation == "constant_force",
    )
    years.band, method = "Staying", "The chance that no cause takes the life in this year."
    years.add("stay", "Stays the year", "(ap)", causes.staying, method, notation="Π (1 − q)")
    return years, causes


class YearsPayments:
    """Adds the columns `v`, `benefits` and `premiums`, and any `expenses` and `shares`."""

    def __init__(self, question: Decrements, years: PolicyYears, causes: CauseColumns) -> None:
        assert question.interest
        self._question, self._years, self._causes = question, years, causes
        self._is_constant = question.approximation == "constant_force" and bool(causes.during)
        self.maturity = self._given("maturity_amount")
        years.band = "Benefits, valued at the start of the year"
        rate = years.interest(question.interest)
        years.add(
            "v", "Year's discount", "v", f"1/(1+{rate})", "For one year.", notation="1 / (1 + i)"
        )
        self.paying = [n for n, cause in causes.causes.items() if cause.pays]
        costs = added(*map(self._cost, self.paying)) or "0"
        method = "For all the causes. The closing row has any maturity amount."
        years.money("benefits", "Benefits", "B", costs, method, closing=_closing(self.maturity))
        years.band = "Premiums and expenses, likewise"
        due = years.due(question.inputs, question.premium_term < question.term)
        method = "The year's premiums, for a premium of 1 a year."
        years.add(
            "premiums",
            "Premiums of 1",
            "Π",
            product_of_given(due, self._premiums_of_1()) or "1",
            method,
        )
        self.expenses, self.shares = self._expenses(due or "1")

    def _given(self, key: str) -> str:
        return self._years.given(self._question.inputs, key)

    def _cost(self, n: int) -> str:
        years, cause = self._years, self._causes.causes[n]
        formula, notation = self._claim_of_1(n)
        heading, method = labelled("Claim of 1", cause.name), "The value of 1 on leaving this way."
        claim = years.add(f"claim{n}", heading, f"χ{MARKS[n]}", formula, method, notation=notation)
        amount = years.given(cause.inputs, "amount", cause.within, cause.name)
        heading, method = labelled("Benefit", cause.name), "The amount, times a claim of 1."
        return years.money(
            f"cost{n}", heading, f"B{MARKS[n]}", f"{amount}*{claim}", method, notation="S χ"
        )

    def _claim_of_1(self, n: int) -> tuple[str, str]:
        causes = self._causes
        if not self._question.is_paid_at_once or n not in causes.during:
            return f"[v]*{causes.dependent[n]}", "v (aq)"
        if self._is_constant:
            return f"{causes.forces[n]}*{self._continuous()}", "μ ā"
        discounted = f"{INSTANT_SHARE}*[v]^{INSTANT}"
        if self._question.approximation == "udd":
            spared = product_of_given(discounted, causes.uniformly_spared(INSTANT, but=n))
            return f"{causes.independent[n]}*SUMPRODUCT({spared})", "q ∫ vˢ Π (1 − s q′) ds"
        return f"{causes.dependent[n]}*SUMPRODUCT({discounted})", "(aq) v i / δ"

    def _decay(self) -> str:
        formula = f"{self._causes.total_force}-LN([v])"
        method = "The total force, and that of interest."
        return self._years.add(
            "decay", "With interest", "k", formula, method, notation="(aμ) + δ", style="force"
        )

    def _continuous(self) -> str:
        k = self._decay()
        return self._years.add(
            "continuous",
            "Year's annuity",
            "ā",
            f"IF(ABS({k})>[least_force],(1-EXP(-{k}))/{k},SQRT(EXP(-{k})))",
            "1 a year, paid continuously until the life leaves or the year ends.",
            notation="(1 − exp(−k)) / k",
        )

    def _premiums_of_1(self) -> str:
        frequency, causes = self._question.premium_frequency, self._causes
        if frequency == 1:
            return ""
        if self._is_constant and frequency == CONTINUOUS:
            return self._continuous()
        moment = moments(Timing(frequency, in_advance=frequency != CONTINUOUS))
        if self._is_constant:
            each = f"EXP(-{self._decay()})^{moment}"
        elif self._question.approximation == "udd" or not causes.during:
            each = product_of_given(f"[v]^{moment}", causes.uniformly_spared(moment))
        else:
            leaving = added(*(causes.dependent[n] for n in causes.during))
            each = f"[v]^{moment}*(1-{moment}*({leaving}))"
        if frequency == CONTINUOUS:
            method = "1 a year, paid continuously until the life leaves or the year ends."
            formula, notation = f"SUMPRODUCT({INSTANT_SHARE}*{each})", "∫ vˢ ₛ(ap) ds"
            return self._years.add(
                "continuous", "Year's annuity", "ā", formula, method, notation=notation
            )
        formula, method = f"SUMPRODUCT({each})", "1 on each day that a premium is due in the year."
        if self._is_constant:  # a rate of 1 leaves only the first
            formula = f"IF(EXP(-[decay])>0,{formula},1)"
        instalments = self._years.add(
            "instalments", "Instalments of 1", "m ä⁽ᵐ⁾", formula, method, notation="Σ vˢ ₛ(ap)"
        )
        return f"{instalments}/{fixed(self._question, 'premium_frequency')}"

    def _expenses(self, due: str) -> tuple[str, str]:
        years, given = self._years, self._given
        running = years.first_or_later(given("initial_expense"), given("renewal_expense"))
        share = years.first_or_later(given("initial_premium_share"), given("renewal_premium_share"))
        if share:
            method = "The initial share in the first year, and then the renewal share."
            share = years.add("share", "Share of premiums", "f", share, method, style="percent")
            share += f"*IF([t]=0,{due},[premiums])"  # the first is all paid at the outset

        on_claims = [
            each and f"{each}*{self._claims()}"
            for each in map(given, ("claim_expense", "claim_premium_share"))
        ]
        if of_benefits := given("claim_amount_share"):
            formula = added(on_claims[0], f"{of_benefits}*[benefits]")
            method, closing = "Any amount for each claim, and the share of it.", Formula(formula)
            on_claims[0] = years.money(
                "claiming", "Claim expenses", "", formula, method, closing=closing
            )

        def in_all(key: str, heading: str, symbol: str, own: str, claims: str, style: str) -> str:
            formula = added(own, claims)
            method = "The year's own, and those that go with its claims."
            closing = _closing(claims)
            return formula and years.add(
                key, heading, symbol, formula, method, closing=closing, style=style
            )

        return (
            in_all("expenses", "Fixed expenses", "E", running, on_claims[0], "money"),
            in_all("shares", "Expenses on premiums of 1", "F", share, on_claims[1], "factor"),
        )

    def _claims(self) -> str:
        return self._years.add(
            "claims",
            "Claims of 1",
            "χ",
            added(*(f"([cost{n}]>0)*[claim{n}]" for n in self.paying)) or "0",
            "The value of 1 with each payment that is made.",
            closing=Formula("1*([benefits]>0)"),
        )


def _closing(formula: str) -> Formula | float:
    return Formula(formula) if formula else 0
