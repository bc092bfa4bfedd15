"""The columns that follow straight from the inputs: who leaves, what is promised, and expenses.

Each route builds them for itself. A column is added where it is first asked for.
"""

from ca2_workbook.layout.blocks import Formula
from ca2_workbook.topics.profit_test.terms import EVERY_INPUT, ProfitTest
from ca2_workbook.topics.shared.algebra import added, product_of_given
from ca2_workbook.topics.shared.cause_columns import CauseColumns
from ca2_workbook.topics.shared.policy_years import PolicyYears, labelled
from ca2_workbook.topics.shared.typed_cells import fixed


class ExpectedBasis:
    """It starts with `t`, `age`, the decrements, `stay` and `in_force`."""

    def __init__(self, test: ProfitTest, is_check: bool) -> None:
        self.test = test
        rows, every_row = range(1, test.term + 1), range(test.term + 1)
        self.years = years = PolicyYears(test, EVERY_INPUT, is_check=is_check, rows=rows)
        self.is_last, self.goes_on = (f"([t]{sign}{fixed(test, 'term')})" for sign in "=<")
        method = "Row t is the year that ends at time t. Row 0 is the outset."
        years.add("t", "Year", "t", "", method, values=every_row, rows=None, style="whole", width=8)
        age, method = f"{fixed(test, 'age')}+[t]-1", "At the start of the year."
        years.add("age", "Age", "x + t − 1", age, method, style="whole", width=9)
        years.band = "Decrements"
        self.causes = CauseColumns(years, test.every_cause, test.approximation)
        self.survivors, self.surrenders, staying = "[stay]", "", self.causes.staying
        if test.has("surrender_rate"):
            method = "The chance of reaching the year's end, before surrenders."
            self.survivors = years.add("survivors", "Survives", "p", staying, method)
            self.surrenders = years.add(
                "surrenders",
                "Surrenders",
                "(aq)ʷ",
                product_of_given("[survivors]", self.given("surrender_rate"), self.goes_on),
                "From the year's survivors. There are none in the last year.",
                notation="p w",
            )
            staying = "[survivors]-[surrenders]"
        method = "The chance that a policy in force at the year's start is still so at its end."
        years.add("stay", "Stays in force", "(ap)", staying, method)
        formula, method = "[in_force:previous]*[stay:previous]", "For each policy sold."
        years.add(
            "in_force", "In force at the start", "ₜ₋₁(ap)", formula, method, opening=1, rows=rows
        )

    def given(self, key: str) -> str:
        return self.years.given(self.test.inputs, key)

    @property
    def interest(self) -> str:
        assert self.test.interest
        return self.years.interest(self.test.interest)

    @property
    def risk_rate(self) -> str:
        return self.given("risk_discount_rate") or self.interest

    @property
    def due(self) -> str:
        return self.years.due(self.test.inputs, self.test.premium_term < self.test.term)

    @property
    def bonuses(self) -> str:
        if not self.test.has_bonuses:
            return ""
        simple, on_bonuses = self.given("simple_bonus"), self.given("bonus_on_bonuses")
        formula = added(
            "[bonuses:previous]", simple, on_bonuses and f"{on_bonuses}*([bonuses:previous]-1)"
        )
        notation = "Bₜ₋₁ + b" + " + b″ (Bₜ₋₁ − 1)" * bool(on_bonuses)
        if compound := self.given("compound_bonus"):
            formula, notation = f"[bonuses:previous]*(1+{compound})", "Bₜ₋₁ (1 + b)"
        method = "An amount of 1, with the bonuses added by the year's end."
        return self.years.add(
            "bonuses", "With bonuses", "Bₜ", formula, method, notation=notation, opening=1
        )

    def basic_amount(self, n: int) -> str:
        cause = self.causes.causes[n]
        return self.years.given(cause.inputs, "amount", cause.within, cause.name)

    def amount(self, n: int) -> str:
        """What is promised on leaving by this cause, or "" if nothing is."""
        cause = self.causes.causes[n]
        amount, bonuses = self.basic_amount(n), self.bonuses if n == 1 else ""
        if bonuses and not self.test.is_bonus_at_start:
            bonuses = "[bonuses:previous]"
        if not amount or (cause.inputs["amount"][1:] and not bonuses):
            return amount
        heading = labelled("Guarantee" if self.test.is_unit_linked else "Benefit", cause.name)
        method = "The amount" + ", with the bonuses added so far" * bool(bonuses) + "."
        return self.years.money(
            f"benefit{n}", heading, "S", product_of_given(amount, bonuses), method
        )

    @property
    def maturity(self) -> str:
        if not (amount := self.given("maturity_amount")):
            return ""
        terminal = self.given("terminal_bonus")
        formula = product_of_given(
            self.is_last, amount, self.bonuses, terminal and f"(1+{terminal})"
        )
        heading = "Maturity guarantee" if self.test.is_unit_linked else "Maturity benefit"
        return self.years.money(
            "maturity", heading, "M", formula, "In the last year, with any bonuses."
        )

    def annuity(self, in_advance: bool) -> str:
        if not self.test.has("annuity") or in_advance != self.test.is_annuity_in_advance:
            return ""
        formula, method = self.given("annuity"), "The year's payment."
        if increase := self.given("annuity_increase"):
            count, how = f"[payments:previous]+({formula}>0)", "Counts the annuity's payments."
            self.years.add("payments", "Payments so far", "k", count, how, opening=0, style="whole")
            formula += f"*(1+{increase})^MAX(0,[payments]-1)"
            method = "It first rises with the second payment."
        return self.years.money("payment", "Annuity", "a", formula, method)

    @property
    def prices(self) -> str:
        if not (rate := self.given("expense_inflation")):
            return ""
        formula = f"(1+{rate})^([t]-{fixed(self.test, 'inflation_from')})"
        method = "At the start of the year. It is 1 in the year for which expenses are typed."
        return self.years.add("prices", "Index of expenses", "H", formula, method)

    @property
    def expenses(self) -> str:
        renewal = self.given("renewal_expense")
        formula = self.years.first_or_later(
            self.given("initial_expense"), renewal and product_of_given(renewal, self.prices)
        )
        method = "The initial expense in year 1, and then the renewal expense with any inflation."
        return formula and self.years.money("expenses", "Fixed expenses", "e", formula, method)

    @property
    def premium_share(self) -> str:
        """A formula for the share of the year's premium that goes on expenses."""
        shares = self.given("initial_premium_share"), self.given("renewal_premium_share")
        return self.years.first_or_later(*shares)

    def expense_on_leaving(self, key: str) -> str:
        if not (expense := self.given(key)) or not self.prices:
            return expense
        formula = f"{expense}*[prices]*(1+{self.given('expense_inflation')})"
        kind, method = EVERY_INPUT[key], "With inflation to the year's end."
        return self.years.money(f"{key}_now", kind.label, kind.symbol, formula, method)

    def each_claim(self, premium: str) -> str:
        """A formula for the expense of one claim."""
        share = self.given("claim_premium_share")
        return added(self.expense_on_leaving("claim_expense"), share and f"{share}*{premium}")

    @property
    def claims(self) -> str:
        rates = self.causes.dependent
        if self.test.is_unit_linked:
            formula = added(*rates.values(), f"{self.survivors}*{self.is_last}")
        else:
            paid = [
                *((rate, self.amount(n)) for n, rate in rates.items()),
                (self.survivors, self.maturity),
            ]
            formula = added(*(f"{chance}*({amount}>0)" for chance, amount in paid if amount)) or "0"
        method = "The chance of a payment at maturity, or on leaving other than by surrender."
        return self.years.add("claims", "Claims", "χ", formula, method)

    def before_the_contract(self, premium: str) -> Formula | float:
        """The cash flow at time 0."""
        share = self.given("pre_contract_premium_share")
        on_premium = share and product_of_given(share, premium, self.due and "[due:first]")
        cost = added(self.given("pre_contract_expense"), on_premium)
        return Formula(f"-({cost})") if cost else 0

    def net_basis(self) -> tuple[CauseColumns, str, str]:
        """For net premium reserves: the causes, the chance of staying, and each year's benefits."""
        test, years, causes, staying = self.test, self.years, self.causes, self.survivors
        if test.reserve_life:
            causes = CauseColumns(years, test.reserve_causes, test.approximation, tag="net_")
            method = "On the basis for reserves, which has no surrenders."
            staying = years.add("net_stay", "Survives", "p′", causes.staying, method)
        amount, maturity = self.amount, self.maturity
        if not test.reserves_future_bonuses:
            amount, maturity = (
                self.basic_amount,
                maturity and product_of_given(self.is_last, self.given("maturity_amount")),
            )
        costs = (amount(n) and f"{rate}*{amount(n)}" for n, rate in causes.dependent.items())
        to_survivors = added(maturity, self.annuity(in_advance=False))
        formula = added(*costs, to_survivors and f"{staying}*({to_survivors})") or "0"
        method = "Expected at the year's end, on the basis for reserves."
        return causes, staying, years.money("net_cost", "Year's benefits", "C", formula, method)
