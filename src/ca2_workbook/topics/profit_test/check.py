"""The second route: all the money that a policy brings, less the cost of holding its reserves."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.profit_test.basis import ExpectedBasis
from ca2_workbook.topics.profit_test.terms import ProfitTest
from ca2_workbook.topics.shared.algebra import added, product_of_given
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.policy_years import labelled
from ca2_workbook.topics.shared.typed_cells import in_year
from ca2_workbook.topics.shared.yields_sheet import substitution, valuing
from ca2_workbook.topics.topic import SecondRoute

_METHOD = (
    "Cash flows come from all the money held, a fund from its units and their price, and the net "
    "present value from the cash flows without reserves, less the cost of holding those."
)
_AT_THE_OUTSET = Formula("[cash_flow]")
_SUMS = ("premium", "npv", "net_premium", "vector", "signature", "reserve", "fund")


def second_route(test: ProfitTest) -> SecondRoute:
    route = _Accounts(test)
    cushion = "+SUMPRODUCT([cushion:all]*[trial_v]^[t:all])"
    valuation = [
        replace(side, formula=side.formula + cushion) for side in valuing("t", "signature")
    ]
    tables, checks, substituted = substitution(test, test.search, valuation)
    profits = f"SUMPRODUCT(1*([{test.key}.signature:all]<>0))"
    is_wrong = f"1*([{test.key}.all_nil]<>1*({profits}=0))"
    checks.append(count_check("It is rightly said whether every profit is nil", is_wrong))
    least = dict.fromkeys(_SUMS, "[floor]*[size]") | {"margin": "[floor]*[size]/[income]"}
    note = "After the term, nothing is left." * (test.is_zeroised or test.has_net_reserves)
    return SecondRoute(
        _METHOD,
        route.figures,
        [Table(range(test.term + 1), route.years.columns, note), *tables],
        [*route.checks, *checks],
        least,
        [*substituted, "premium"],
    )


class _Accounts:
    def __init__(self, test: ProfitTest) -> None:
        self._test, self._basis = test, ExpectedBasis(test, is_check=True)
        self.years, self._given = self._basis.years, self._basis.given
        self.figures = InterestCells(test, test.interest).figures if test.interest else []
        # Given profits already allow for the last year's deaths.
        rows = "earlier" if test.has("profits") and test.term > 1 else "all"
        self.checks = list(self._basis.causes.checks("in_force", rows))
        self._premium = ""
        if test.trials:
            self._premium = self._figure("found", "The premium found", f"[{test.key}.premium]")
        elif test.has_premium:
            self._premium = self._figure("premium", "Premium", self._given("premium"))
        self.years.band = "All the money held"
        opening = self._basis.before_the_contract(self._premium)
        method = "What is left at the year's end, before any reserve."
        self.years.money("cash_flow", "Cash flow", "CF", self._cash_flow(), method, opening=opening)
        self._values()
        self._profits()

    def _figure(self, key: str, heading: str, formula: str, style: str = "money") -> str:
        self.figures.append(Column(key, heading, formula=formula, style=style))
        return f"[{key}]"

    def _cash_flow(self) -> str:
        test, basis, years = self._test, self._basis, self.years
        if test.has("profits"):
            return in_year(test, "profits", test.inputs["profits"], "[t]")
        share = basis.premium_share
        formula = product_of_given(self._premium, basis.due, share and f"(1-{share})")
        received = years.money(
            "received", "Premium, net", "", formula, "Less its share of expenses."
        )
        start = added(
            received, *(f"-{one}" for one in (basis.expenses, basis.annuity(True)) if one)
        )
        if test.is_unit_linked:
            invested = self._fund()
            growth = self._given("growth_rate")
            assets = (
                f"({start}+[fund:previous]-{invested})*(1+{basis.interest})+{invested}*(1+{growth})"
            )
        else:
            assets = f"({start})*(1+{basis.interest})"
        years.money(
            "assets", "Assets", "", assets, "The company's and any fund's, at the year's end."
        )
        return "-".join(["[assets]", *self._paid_out()])

    def _fund(self) -> str:
        """Adds the fund, and gives the part of the year's assets that is invested in it."""
        years, given = self.years, self._given
        charge = given("management_charge")
        spread = given("bid_offer_spread")
        fee = given("policy_fee")
        formula = product_of_given(
            "[price:previous]", f"(1+{given('growth_rate')})", charge and f"(1-{charge})"
        )
        years.add("price", "Price of a unit", "", formula, "It grows, less the charge.", opening=1)
        formula = product_of_given(
            self._premium, self._basis.due, given("allocation"), spread and f"(1-{spread})"
        )
        years.money("deposit", "Allocated", "", formula, "At the bid price.")
        bought = f"([deposit]-{fee})" if fee else "[deposit]"
        formula = f"MAX(0,[units:previous]+{bought}/[price:previous])"
        method = "Less any for the fee."
        years.add("units", "Units held", "", formula, method, opening=0, style="lives")
        years.money(
            "fund", "Fund", "Fₜ", "[units]*[price]", "The units, at their price.", opening=0
        )
        formula = product_of_given(
            "[units]*[price:previous]", f"(1-{charge})" * self._test.is_charged_at_start
        )
        return years.money("invested", "Invested in units", "", formula, "Through the year.")

    def _paid_out(self) -> Iterator[str]:
        """Columns for all that is paid or set aside at the year's end, a fund included."""
        basis, given, fund = self._basis, self._given, "[fund]" * self._test.is_unit_linked

        def paid(key: str, heading: str, chance: str, *parts: str) -> Iterator[str]:
            if chance and (each := added(*parts)):
                method = "The chance, times all that each then takes."
                yield self.years.money(key, heading, "", f"{chance}*({each})", method)

        def best(*amounts: str) -> str:
            offers = [amount for amount in (*amounts, fund) if amount]
            return f"MAX({','.join(offers)})" if offers[1:] else "".join(offers)

        benefits: list[str] = []
        for n, cause in basis.causes.causes.items():
            multiple = given("fund_multiple") if n == 1 else ""
            benefit = best(basis.amount(n), multiple and f"{multiple}*{fund}")
            benefits += paid(
                f"paid{n}", labelled("Paid", cause.name), basis.causes.dependent[n], benefit
            )
        benefits += paid("to_stayers", "To those who stay", "[stay]", best(basis.maturity))
        yield from benefits
        yield from paid("on_benefits", "Expenses on claims", given("claim_amount_share"), *benefits)
        share, penalty = given("surrender_penalty_share"), given("surrender_penalty")
        left = product_of_given(fund, share and f"(1-{share})")
        value = given("surrender_value") or (f"MAX(0,{left}-{penalty})" if penalty else left)
        yield from paid("to_surrenders", "To surrenders", basis.surrenders, value)
        expense = basis.expense_on_leaving("surrender_expense")
        yield from paid("on_surrenders", "Surrender expenses", basis.surrenders, expense)
        yield from paid("to_survivors", "The annuity", basis.survivors, basis.annuity(False))
        if each := basis.each_claim(self._premium):
            yield from paid("on_claims", "Claim expenses", basis.claims, each)

    def _values(self) -> None:
        years, basis = self.years, self._basis
        years.band = "Without reserves, and their cost"
        formula, method = f"[grown:previous]*(1+{basis.risk_rate})", "At the risk discount rate."
        years.add("grown", "1, accumulated", "", formula, method, opening=1)
        formula, method = "[cash_flow]*[in_force]/[grown]", "For each policy sold."
        years.money("worth", "Value of the cash flow", "", formula, method, opening=_AT_THE_OUTSET)
        npv = "SUM([worth:all])"
        if self._test.has_reserves:
            years.money("reserve", "Reserve", "ₜV", *self._reserve(), opening=0)
            formula = f"[reserve:previous]*({basis.risk_rate}-{basis.interest})*[in_force]/[grown]"
            method = "The reserve earns interest, where the risk discount rate is wanted."
            years.money(
                "holding",
                "Cost of holding it",
                "",
                formula,
                method,
                notation="ₜ₋₁V (r − i) ₜ₋₁(ap) vᵗ",
            )
            npv += "-SUM([holding:all])"
        self._figure("npv", "Net present value", npv)
        held = ["[cash_flow:all]", *["[reserve:all]"] * self._test.has_reserves]
        sizes = [
            self._premium,
            *held,
            f"-MIN({','.join(held)})",
            "[fund:all]" * self._test.is_unit_linked,
            "[tolerance]",
        ]
        self._figure(
            "size",
            "Size, by which small differences are judged",
            f"MAX({','.join(filter(None, sizes))})",
        )
        if self._premium:
            self._margin()

    def _margin(self) -> None:
        formula = product_of_given(self._premium, self._basis.due, "[in_force]/[grown:previous]")
        self.years.money("paid", "Value of the premium", "", formula, "For each policy sold.")
        self._figure("income", "Value of the premiums", "SUM([paid:all])")
        self._figure("margin", "Profit margin", "[npv]/[income]", "rate")
        if wanted := self._given("margin"):
            gap = f"ABS([npv]-{wanted}*[income])/([floor]*MAX([size],[income]))"
            self.checks += [
                Check("The premium gives the margin wanted. If not, solve it again", gap),
                count_check("That premium is above 0", "1*([found]<=0)"),
            ]

    def _reserve(self) -> tuple[str, str]:
        years, basis = self.years, self._basis
        if self._test.has_net_reserves:
            return self._net_reserve()
        if not self._test.is_zeroised:
            return f"IF({basis.is_last},0,{self._given('reserves')})", "As typed."
        formula, method = f"[reach:previous]*[stay]/(1+{basis.interest})", "At the rate earned."
        years.add("reach", "Value of 1 if in force", "ₜE", formula, method, opening=1)
        formula = f"[later:next]+[cash_flow]*[reach:previous]/(1+{basis.interest})"
        method = "The value at the outset of this year's cash flow, and all later ones."
        years.money("later", "Cash flows to come", "Tₜ", formula, method, closing=0)
        formula = "MAX([later:onward])-[later]"
        method = "The worst that any run of years from here loses."
        years.money("worst", "Worst loss to come", "", formula, method, closing=0)
        return "IF([reach]>0,[worst:next]/[reach],0)", "That loss, for each policy then in force."

    def _net_reserve(self) -> tuple[str, str]:
        years, basis = self.years, self._basis
        causes, staying, cost = basis.net_basis()
        if self._test.reserve_life:
            self.checks += [
                check for check in causes.checks("in_force") if check not in self.checks
            ]
        growth, advance = f"(1+{self._given('reserve_interest_rate')})", basis.annuity(True)
        due = basis.due or "1"
        years.money(
            "net_value",
            "At the year's start",
            "",
            added(advance, f"{cost}/{growth}"),
            "Those benefits.",
        )
        formula, method = f"[reach:previous]*{staying}/{growth}", "On the basis for reserves."
        years.add("reach", "Value of 1 if alive", "ₜE", formula, method, opening=1)
        years.add("net_due", "Premium of 1, valued", "", f"{due}*[reach:previous]", method)
        formula = "SUMPRODUCT([net_value:all],[reach:earlier])/SUM([net_due:all])"
        self._figure("net_premium", "Net premium for the reserves", formula)

        def to_come(key: str, heading: str, this_year: str) -> str:
            formula = f"{this_year}+{staying}*[{key}:next]/{growth}"
            method = "By recursion from the end."
            years.money(key, heading, "", formula, method, closing=0)
            return f"[{key}:next]"

        reserve = to_come("loss", "Loss to come", f"[net_value]-[net_premium]*{due}")
        if not self._test.reserves_future_bonuses:
            reserve += f"+({basis.bonuses}-1)*" + to_come(
                "cover", "Benefits to come", "[net_value]"
            )
        return reserve, "The loss to come, on the basis for reserves."

    def _profits(self) -> None:
        years, test = self.years, self._test
        years.band, vector = "Profit", "[cash_flow]"
        if test.has_reserves:
            vector += f"+[reserve:previous]*(1+{self._basis.interest})-[stay]*[reserve]"
            vector = f"IF(ABS({vector})>[rounding]*[largest],{vector},0)"
        method = "The cash flow and the reserve brought forward, less that carried forward."
        years.money("vector", "Profit vector", "Prₜ", vector, method, opening=_AT_THE_OUTSET)
        formula, method = "[vector]*[in_force]", "For each policy sold."
        years.money("signature", "Profit signature", "Πₜ", formula, method, opening=_AT_THE_OUTSET)
        formula = f"[surplus:previous]*(1+{self._basis.risk_rate})+[signature]"
        method = "The signature so far, at the risk discount rate."
        years.money("surplus", "Accumulated", "", formula, method, opening=Formula("[signature]"))
        formula = "[waiting:previous]*([surplus]/[grown]<-[tolerance]*[largest])"
        years.add(
            "waiting",
            "Yet to pay back?",
            "",
            formula,
            "Yes, until that is first no loss.",
            opening=1,
            style="yes",
        )
        largest = f"MAX({self._premium or 0},MAX([cash_flow:all]),-MIN([cash_flow:all]))"
        self._figure("largest", "Largest cash flow", largest)
        payback = f'IF([waiting:last]=0,SUM([waiting:all]),"{NOT_AVAILABLE}")'
        self._figure("payback", "Payback year", payback, "whole")
        if test.search.count:
            method = "Small profits have few digits, so this joins each side of a yield's balance."
            formula = "(ABS([vector])>[rounding]*[largest])*[floor]*[size]*[in_force]"
            opening = Formula("([vector]<>0)*[floor]*[size]+1/[vast]")
            years.money("cushion", "Cushion", "", formula, method, opening=opening)
