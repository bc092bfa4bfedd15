"""The second route. Where the model adds up three statuses, this follows who is alive."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Formula, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.life_cells_again import factor
from ca2_workbook.topics.shared.timing_sheet import moments, shares
from ca2_workbook.topics.topic import SecondRoute
from ca2_workbook.topics.two_lives.chain import STAYS, ByState, StateChain, a_year_on
from ca2_workbook.topics.two_lives.notation import ALIVE
from ca2_workbook.topics.two_lives.policy import HOLDS_IN, RESERVES, STATES, PolicyOnTwo

_METHOD = "Each value is found for each state, from the chances of moving between the states."
_CHANCES = {
    "both": "[alive_first]*[alive_second]",
    "first": "[alive_first]",
    "second": "[alive_second]",
}


def second_route(policy: PolicyOnTwo) -> SecondRoute:
    route = PricedByState(policy)
    least = {key: "[least]" for one in RESERVES.values() for key in (one, f"gross_{one}")}
    least |= dict.fromkeys(("epv", "net_premium", "gross_premium", "expected_loss"), "[least]")
    least |= {"variance": "[least]*[size]", "deviation": "[size]"}
    table = Table(range(policy.years), route.columns, "The closing row is as in the model.")
    return SecondRoute(_METHOD, route.figures, [table], list(route.checks()), least)


def _of_1(status: str) -> dict[str, str]:
    return dict.fromkeys(HOLDS_IN[status], "1")


def _scaled(factor: str, values: ByState) -> dict[str, str]:
    return {state: product(factor, value) for state, value in values.items()}


def _summed(*parts: ByState) -> dict[str, str]:
    return {state: added(*(part.get(state, "") for part in parts)) for state in STATES}


class PricedByState(StateChain):
    def __init__(self, policy: PolicyOnTwo) -> None:
        super().__init__(policy)
        self._rates = _of_1(policy.status)
        if policy.has("first_share"):
            self._rates |= {state: self.input(f"{state}_share") for state in STATES[1:]}
        self._growth, self._claims = "1", dict[str, str]()
        self._at_risk, self._at_once, self._guaranteed = "[pays]", "", ""
        self._amounts()
        self._maturity = self.input("maturity_amount") or "[pays:last]" * policy.pays_at_maturity
        self._cover = self._benefits()
        self._premiums()
        if policy.has_variance:
            self._variance()

    def _amounts(self) -> None:
        policy, amount, years = self.policy, self.input("amount"), "[t]"
        start = self.term("deferred", "Years deferred") if policy.deferred else "0"
        if policy.deferred:
            years = f"([t]-{start})"
        if increase := self.input("increase_amount"):
            amount = f"({amount}+{years}*{increase})"
        if rate := self.input("increase_rate"):
            self._growth = self.figure("growth", "Yearly growth", f"1+{rate}")
            amount += f"*[growth]^{years}"
        amount = f"IF([t]<{start},0,{amount})" if policy.deferred else amount
        self.add(worked("pays", "Benefit", amount, "The year's amount.", "money"))
        if not policy.guaranteed:
            return
        timing, end = policy.benefit_timing, self.term("guaranteed", "Years guaranteed")
        end += f"+{start}" * bool(policy.deferred)
        certain = "1" if timing.in_advance else "[v]"
        if not timing.is_yearly:
            mean = f"SUMPRODUCT([v]^{moments(timing)}*{shares(timing)})"
            certain = self.of_interest("certain", "1-year annuity-certain", mean)
        left = f"IF(AND([t]>={start},[t]<{end}),{product('[pays]', certain)}+[v]*[sure:next],0)"
        self.add(replace(worked("sure", "Guarantee left", left, "Its value.", "money"), closing=0))
        self._at_risk = self.add(
            worked("after", "After it", f"IF([t]<{end},0,[pays])", "The amount.", "money")
        )
        self._guaranteed = "[sure]"
        if policy.deferred:
            self._at_once, self._guaranteed = f"([t]={start})*[sure]", f"([t]>{start})*[sure]"

    def _benefits(self) -> ByState:
        unit: ByState = {}
        if self.policy.is_annuity:
            unit = self.annuity("payment", self.policy.benefit_timing, self._rates)
        elif self.policy.pays_on_death:
            unit = self._claims = dict(self.claims())
        flows = _summed(_scaled(self._at_once, self._rates), _scaled(self._at_risk, unit))
        if self._at_once and self.policy.goes_on:  # or the closing row's formula is too long
            flows = dict(self.by_state("paid", "The year's benefits", flows, "money"))
        cover = self.value(
            "cover", "Benefits", flows, _scaled(self._maturity, self._rates), self._growth
        )
        sure = "[sure:first]" * bool(self.policy.guaranteed)
        self.figure("epv", "Expected present value", added("[cover_both:first]", sure), "money")
        return cover

    def _premiums(self) -> None:
        policy = self.policy
        due = self.input("premium_pattern") or "1"
        if policy.premium_term:
            years = (
                "1" if policy.is_single_premium else self.term("premium_term", "Years of premiums")
            )
            due = self.add(
                worked("due", "Premium due", f"IF([t]<{years},{due},0)", "Of 1.", "general")
            )
        unit = self.annuity("instalment", policy.premium_timing, _of_1(policy.premium_status))
        instalments = _scaled(due, unit)
        income = self.value("income", "Premiums of 1", instalments)
        self.figure("net_premium", "Net premium", "[epv]/[income_both:first]", "money")
        running = _scaled(self.input("renewal_expense"), _of_1(policy.runs_while))
        costs = self._expenses(
            "costs",
            "Fixed expenses",
            self.input("initial_expense"),
            running,
            self.input("claim_expense"),
        )
        commission = _scaled(self.input("renewal_premium_share"), instalments)
        initial = product(self.input("initial_premium_share"), due)
        taken = self._expenses(
            "taken",
            "Expenses on premiums of 1",
            initial,
            commission,
            self.input("claim_premium_share"),
        )
        loading = self.input("claim_amount_share")
        loading = f"(1+{loading})" if loading else "1"
        spent = added(product(loading, "[epv]"), "[costs_both:first]" * bool(costs))
        outgo = self.figure("outgo", "Benefits and fixed expenses", spent, "money")
        kept = self.figure(
            "kept",
            "Premiums of 1, net",
            "[income_both:first]" + "-[taken_both:first]" * bool(taken),
        )
        charged = self.figure("gross_premium", "Gross premium", f"{outgo}/{kept}", "money")
        if policy.has("premium"):
            charged = self.input("premium")
            self.figure("expected_loss", "Expected loss", f"{outgo}-{charged}*{kept}", "money")
        amount = "[amount:all]" if policy.inputs["amount"][1:] else "[amount]"
        others = [f"[{key}]" for key in ("maturity_amount", "premium") if policy.has(key)]
        self.figure(
            "size",
            "Size of the policy",
            f"MAX({','.join([outgo, amount, *others])},[tolerance])",
            "money",
        )
        self.figure("least", "Least that a difference is judged by", "[floor]*[size]", "money")
        self._reserves("", "Reserve", self._cover, _scaled("[net_premium]", income))
        if policy.has_gross_reserve:
            to_pay = _summed(_scaled(loading, self._cover), costs, _scaled(charged, taken))
            self._reserves("gross_", "Gross reserve", to_pay, _scaled(charged, income))

    def _expenses(
        self, key: str, heading: str, initial: str, later: ByState, claim: str
    ) -> ByState:
        first = {"both": product("([t]=0)", initial)}
        on_death = _scaled(product(claim, "([pays]>0)"), self._claims)
        flows = self.by_state(
            f"{key}_now", heading, _summed(first, _scaled("([t]>0)", later), on_death)
        )
        at_end = _scaled(
            product(claim, f"({self._maturity}>0)" * bool(self._maturity)), self._rates
        )
        return self.value(key, heading, flows, at_end) if flows or any(at_end.values()) else {}

    def _reserves(self, prefix: str, heading: str, outgo: ByState, income: ByState) -> None:
        for state, key in RESERVES.items():
            net = added(outgo.get(state, ""), self._guaranteed) + f"-{income.get(state)}" * (
                state in income
            )
            formula = f"IF({_CHANCES[state]}>0,{net},0)" if net else "0"
            method = "What is to be paid, less what is to be received."
            self.add(
                worked(prefix + key, f"{heading}, {ALIVE[state]}", formula, method, "money"), True
            )

    def _variance(self) -> None:
        policy, twice = self.policy, self.of_interest("vv", "Discount, squared", "[v]*[v]")
        flows = _scaled("[pays]*[pays]*[v]", self._claims)
        if policy.is_annuity:
            flows = _summed(self._squares_at_the_start(), self._squares_at_the_end())
            flows = dict(self.by_state("squares", "The year's squares", flows))
        at_end = _scaled(product(self._maturity, self._maturity), self._rates)
        self.value(
            "square", "Second moment", flows, at_end, product(self._growth, self._growth), twice
        )
        self.figure(
            "variance",
            "Variance",
            "[square_both:first]-[cover_both:first]*[cover_both:first]",
            "money",
        )
        root = "SQRT(MAX(0,[variance]))*([variance]>[epv]*[epv]*[rounding])"
        self.figure("deviation", "Standard deviation", root, "money")

    def _squares_at_the_start(self) -> ByState:
        paid = added(self._at_once, self._at_risk * (self.policy.paid == "in_advance"))
        if not paid:
            return {}
        if self._at_once:
            paid = self.add(
                worked("at_start", "Paid at the start", paid, "With any guarantee.", "money")
            )
        return {
            state: f"{payment}*([two]*{self._cover[state]}-{payment})"
            for state, payment in _scaled(paid, self._rates).items()
        }

    def _squares_at_the_end(self) -> ByState:
        if self.policy.paid == "in_advance":
            return {}
        on_arrival = {}
        for state, paid in _scaled(self._at_risk, self._rates).items():
            formula = f"{paid}*({paid}+[two]*{{}})"
            heading, method = f"Squares at the end, {ALIVE[state]}", "If the year ends so."
            column = factor(
                f"arrival_{state}", heading, formula.format(f"[cover_{state}:next]"), method
            )
            if self.policy.goes_on:
                column = replace(
                    column,
                    closing=Formula(formula.format(product(self._growth, self._cover[state]))),
                )
            on_arrival[state] = self.add(column)
        return {state: product("[vv]", a_year_on(state, on_arrival)) for state in STATES}

    def checks(self) -> Iterator[Check]:
        policy = self.policy
        if policy.has(
            "initial_premium_share",
            "renewal_premium_share",
            "claim_premium_share",
            "premium_pattern",
        ):
            yield count_check("Premiums cover their share of the expenses", "1*([kept]<=0)")
        if policy.has("increase_amount"):
            yield count_check("No benefit is below 0", "1*(MIN([pays:all])<-[tolerance]*[size])")
        if policy.goes_on:
            yield self._convergence()
        # Nothing that a yearly annuity-due pays or is paid depends on its last year's death rates.
        is_due = policy.paid == "in_advance" and policy.frequency == policy.premium_frequency == 1
        rows = "earlier" if is_due and policy.term else "all"
        for life, state in zip(self.lives, STATES[1:], strict=True):
            alive = [one for one in STATES[1:] if one == state or state not in policy.states]
            last_age = f"MAX([{life.life.mortality.key}.age:all])"
            chance = "*".join(f"[alive_{one}:{rows}]" for one in alive)
            if rows == "all" or policy.years > 1:
                yield from life.cut_off_checks(
                    f"SUMPRODUCT(({life.ref('age', rows)}={last_age})*{chance})"
                )
            if policy.goes_on:
                yield from life.tail_checks("*".join(f"[alive_{one}:closing]" for one in alive))

    def _convergence(self) -> Check:
        v = "[v:closing]" if self.policy.interest.is_stepped else "[v]"
        ratio = f"MAX(1,{self._growth})*{v}" if self._growth != "1" else v
        if self.policy.has_variance:
            ratio += f"*MAX(1,{ratio})"
        stays = ",".join(STAYS[state].replace("]", ":closing]") for state in self.policy.states)
        return count_check("The later years have a finite sum", f"1*({ratio}*MAX({stays})>=1)")
