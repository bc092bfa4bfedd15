"""The examiners' table at one premium: the fund, each cash flow, the reserves and the profit."""

from collections.abc import Iterator
from typing import Any

from ca2_workbook.layout.blocks import Formula
from ca2_workbook.topics.profit_test.basis import ExpectedBasis
from ca2_workbook.topics.shared.algebra import added, product_of_given
from ca2_workbook.topics.shared.policy_years import labelled
from ca2_workbook.topics.shared.typed_cells import in_year


class ProfitColumns:
    """`tag` starts the keys of those columns that depend on the premium, in a trial of it.

    `profit` is a formula for the year's profit, and `opening` is that at time 0.
    """

    def __init__(self, basis: ExpectedBasis, premium: str, tag: str = "") -> None:
        self._basis, self._test, self._years = basis, basis.test, basis.years
        self._premium, self._tag, self._given = premium, tag, basis.given
        self._fund = f"[{tag}fund]" * self._test.is_unit_linked
        self._held = {"opening": 0, "style": "money" if tag else "money result"}
        if self._test.has("profits"):
            self._years.band, method = "Given", "As typed."
            formula = in_year(self._test, "profits", self._test.inputs["profits"], "[t]")
        else:
            formula, method = self._cash_flow(), "Income less outgo, valued at the year's end."
        opening = basis.before_the_contract(premium)
        heading = "Profit before reserves" if self._test.has_reserves else "Cash flow"
        self.profit = self._add("cash_flow", heading, "CF", formula, method, opening=opening)
        self.opening = Formula(self.profit)
        if self._test.has_reserves:
            self.profit += self._from_reserves()

    def _add(self, key: str, heading: str, symbol: str, *how: str, **more: Any) -> str:
        return self._years.money(self._tag + key, heading, symbol, *how, **more)

    def _cash_flow(self) -> str:
        basis, at_start = self._basis, "At the start of the year"
        self._years.band = "The unit fund" if self._fund else at_start
        formula = product_of_given(self._premium, basis.due)
        premium = self._add("premiums", "Premium", "P", formula, "For each policy then in force.")
        income, charge = [premium], ""
        if self._fund:
            bought, fee, charge = self._units(premium)
            self._years.band, method = at_start, "With the bid-offer spread."
            kept = self._add("kept", "Premium less units", "P − U", f"{premium}-{bought}", method)
            income = [kept, fee]
            if self._test.is_charged_at_start:
                income, charge = [*income, charge], ""
        outgo = [basis.expenses]
        if share := basis.premium_share:
            method = "The initial share of the premium in year 1, and then the renewal share."
            outgo.append(
                self._add("commission", "Expenses on premium", "f P", f"{share}*{premium}", method)
            )
        start = added(
            *income, *(f"-{cost}" for cost in (*outgo, basis.annuity(in_advance=True)) if cost)
        )
        self._years.band, method = "At its end", "On what the company holds from the year's start."
        interest = self._add("earned", "Interest", "", f"{basis.interest}*({start})", method)
        return added(start, interest, charge, *self._at_the_end())

    def _units(self, premium: str) -> tuple[str, str, str]:
        """What buys units, and the fee and the charge that the company takes from them."""
        given, fee, charge = self._given, "", ""
        spread = given("bid_offer_spread")
        formula = product_of_given(premium, given("allocation"), spread and f"(1-{spread})")
        method = "The share of the premium that is allocated, at the bid price."
        bought = self._add("bought", "Units bought", "U", formula, method, notation="P α (1 − β)")
        held = f"[{self._tag}fund:previous]+{bought}"
        if asked := given("policy_fee"):
            method = "Taken from the fund at the start of the year, as far as the fund goes."
            fee = self._add("fee", "Policy fee", "φ", f"MIN({asked},{held})", method)
            held += f"-{fee}"

        def charged(when: str) -> str:
            rate, method = given("management_charge"), f"A share of the fund at the year's {when}."
            return rate and self._add("charge", "Management charge", "", f"{rate}*({held})", method)

        if self._test.is_charged_at_start:
            held += f"-{(charge := charged('start'))}"
        method = "On the fund brought forward and the units bought, less anything taken."
        held += "+" + self._add("growth", "Growth", "", f"{given('growth_rate')}*({held})", method)
        if not self._test.is_charged_at_start and (charge := charged("end")):
            held += f"-{charge}"
        method = "The bid value of the units at the year's end, after the charges."
        self._add("fund", "Fund", "Fₜ", f"MAX(0,{held})" if fee else held, method, **self._held)
        return bought, fee, charge

    def _at_the_end(self) -> Iterator[str]:
        """Each column, with its sign."""
        basis, fund, given = self._basis, self._fund, self._given
        benefits = list(filter(None, self._benefits()))
        yield from (f"-{benefit}" for benefit in benefits)
        method = "The chance of reaching the year's end, times the payment."
        if annuity := basis.annuity(in_advance=False):
            yield "-" + self._add(
                "annuity_cost", "Cost of the annuity", "", f"{basis.survivors}*{annuity}", method
            )
        if each := added(given("surrender_value"), basis.expense_on_leaving("surrender_expense")):
            formula, method = f"[surrenders]*({each})", "Their chance, times any value and expense."
            yield "-" + self._add("surrender_cost", "Cost of surrenders", "", formula, method)
        share = given("surrender_penalty_share")
        if penalty := added(given("surrender_penalty"), share and f"{share}*{fund}"):
            formula, method = f"[surrenders]*MIN({penalty},{fund})", "None exceeds the fund."
            yield self._add("penalties", "Surrender penalties", "", formula, method)
        if each := basis.each_claim(self._premium):
            formula = f"{basis.claims}*({each})"
            method = "The chance of a claim, times its expense."
            yield "-" + self._add("claims_cost", "Claim expenses", "", formula, method)
        if benefits and (share := given("claim_amount_share")):
            formula, method = f"{share}*({added(*benefits)})", "Their share of the expected claims."
            yield "-" + self._add("on_benefits", "Expenses on claims", "", formula, method)

    def _benefits(self) -> Iterator[str]:
        """The expected cost of each cause and of maturity, or "" where there is none."""
        basis, fund = self._basis, self._fund
        method = "Its chance, times the benefit" + " in excess of the fund" * bool(fund) + "."

        def cost(key: str, heading: str, chance: str, *amounts: str) -> str:
            promised = ",".join(filter(None, amounts))
            strain = f"(MAX({promised},{fund})-{fund})" if fund else promised
            return promised and self._add(key, heading, "", f"{chance}*{strain}", method)

        for n, cause in basis.causes.causes.items():
            multiple = self._given("fund_multiple") if n == 1 else ""
            amounts = basis.amount(n), multiple and f"{multiple}*{fund}"
            yield cost(
                f"cost{n}", labelled("Cost", cause.name), basis.causes.dependent[n], *amounts
            )
        yield cost("maturity_cost", "Cost of maturity", basis.survivors, basis.maturity)

    def _from_reserves(self) -> str:
        self._years.band = "Reserves"
        reserve = self._reserve()
        earlier = reserve.replace("]", ":previous]")
        formula, method = f"{self._basis.interest}*{earlier}", "On the reserve brought forward."
        interest = self._add(
            "reserve_interest", "Interest on the reserve", "", formula, method, notation="i ₜ₋₁V"
        )
        increase = self._add(
            "increase",
            "Increase in the reserve",
            "",
            f"[stay]*{reserve}-{earlier}",
            "That carried forward for those who stay, less that brought forward.",
            notation="(ap) ₜV − ₜ₋₁V",
        )
        return f"+{interest}-{increase}"

    def _reserve(self) -> str:
        basis, tag = self._basis, self._tag
        if self._test.is_zeroised:
            short = f"[stay]*[{tag}needed:next]-[{tag}cash_flow]"
            self._add(
                "needed",
                "Needed at the start",
                "Nₜ",
                f"([in_force]>0)*MAX(0,({short})/(1+{basis.interest}))",
                "The least that meets this year's loss, and next year's need for those who stay.",
                notation="max(0, ((ap) Nₜ₊₁ − CF) / (1 + i))",
                closing=0,
            )
            method = "What next year needs, so that no year after the first makes a loss."
            formula = f"[{tag}needed:next]"
            return self._add(
                "reserve", "Reserve", "ₜV", formula, method, notation="Nₜ₊₁", **self._held
            )
        if self._test.has_net_reserves:
            formula, method = self._net_reserve(), "Benefits to come, less net premiums to come."
        else:
            formula, method = product_of_given(self._given("reserves"), basis.goes_on), "As typed."
        return self._years.money(
            "reserve", "Reserve", "ₜV", formula, method, opening=0, style="money result"
        )

    def _net_reserve(self) -> str:
        basis, years = self._basis, self._years
        _, staying, cost = basis.net_basis()
        growth = f"(1+{self._given('reserve_interest_rate')})"
        method = "At the start of the year, on the basis for reserves."
        formula = added(basis.annuity(in_advance=True), f"({cost}+{staying}*[cover:next])/{growth}")
        years.money("cover", "Benefits to come", "A", formula, method, closing=0)
        formula = f"{basis.due or 1}+{staying}*[to_pay:next]/{growth}"
        years.add("to_pay", "Premiums of 1 to come", "ä", formula, method, closing=0)
        declared = "" if self._test.reserves_future_bonuses else basis.bonuses
        return product_of_given(declared, "[cover:next]-[net_premium]*[to_pay:next]")
