"""The gross premium, a premium that is given, and the gross and expense reserves."""

from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import EXPENSES
from ca2_workbook.topics.shared.algebra import bracketed, product, subtracted


def add(route: Route) -> None:
    outgo = route.flow("cover").plus(route.flow("expenses")).plus(route.flow("claim_costs"))
    if route.flow("claim_costs").total:
        outgo = outgo._replace(total=_total(route, outgo))
    income = route.flow("premiums").less(route.flow("shares")).less(route.flow("refunds"))
    if route.flow("shares").total or (route.contract.refund and route.contract.has_gross_reserve):
        label = (
            f"Premiums of 1, after {'their expenses' if route.flow('shares').total else 'refunds'}"
        )
        method = "What is left to pay for the rest."
        income = income._replace(total=route.add("margin", label, income.total, "H", method))
    gross_premium = _by_equivalence(route, outgo, income)
    _size(route, outgo.total)
    outgo = route.tidied("outgo", "Benefits and expenses", "O", outgo)
    income = route.tidied("income", "Premiums of 1, net,", "h", income)
    fair = outgo.less(income.times(gross_premium))._replace(total="")
    loss = _at_the_premium_given(route, outgo, income) or fair
    route.give(gross_premium=gross_premium, outgo=outgo, income=income, fair=fair, loss=loss)
    if route.contract.has_gross_reserve:
        route.give(gross_reserve=_reserves(route, loss))


def charged(route: Route) -> str:
    label = f"Premium charged, {notation.premium_period(route.contract)}"
    return route.given("premium", label, "G′", "money")


def _total(route: Route, outgo: Flow) -> str:
    if outgo.total in ("[outgo]", route.flow("cover").total):
        return outgo.total
    return route.add(
        "outgo", "EPV of benefits and expenses", outgo.total, "O", "Their sum.", style="money"
    )


def _by_equivalence(route: Route, outgo: Flow, income: Flow) -> str:
    formula, relation = route.figure("net_premium"), "P, as there are no expenses"
    conditions = []
    if route.contract.has(*EXPENSES):
        formula = f"{bracketed(outgo.total)}/{bracketed(income.total)}"
        relation = route.in_notation(formula)
    if route.flow("shares").total:
        label, if_not = "Premiums cover their share of expenses", "If not, no premium is enough."
        test = f"{income.total}>0"
        conditions.append(route.condition("has_margin", label, test, if_not, is_of_inputs=True))
    return route.result(
        "gross_premium",
        f"Gross premium, {notation.premium_period(route.contract)}",
        formula,
        "G",
        "By the equivalence principle: it pays for the benefits and the expenses.",
        notation=relation,
        scale="price",
        conditions=tuple(conditions),
    )


def _at_the_premium_given(route: Route, outgo: Flow, income: Flow) -> Flow | None:
    """The loss, if a premium is given."""
    if not (given := charged(route)):
        return None
    method = "Benefits and expenses, less the premiums charged. A profit is negative."
    formula = subtracted(_total(route, outgo), product(given, income.total))
    expected = route.result("expected_loss", "Expected loss", formula, "E[L]", method)
    return outgo.less(income.times(given))._replace(total=expected)


def _size(route: Route, outgo: str) -> None:
    keys = ("maturity_amount", "premium")
    amounts = filter(None, [route.figure("amount"), *map(route.typed.cells, keys)])
    method = "Small differences are judged against the largest amount, or the EPV if that is more."
    for key, label, formula in (
        ("largest", "Largest amount", f"MAX({','.join(amounts)},[tolerance])"),
        ("size", "Scale for differences", f"MAX([largest],{outgo})"),
    ):
        route.working(key, label, formula, method, "money", where="foot")
    route.quantities["size"].conditions = frozenset()  # it is a number even if the EPV is not


def _reserves(route: Route, loss: Flow) -> str:
    method = (
        "Future benefits and expenses less future premiums charged, just before the year's premium "
        "and expenses. At duration 0 it is the expected loss."
    )
    gross = route.reserve("gross_reserve", "Gross premium reserve", "ₜVᵍ", method, loss)
    formula = f"{gross}-{route.figure('reserve')}"
    method = "The gross premium reserve less the net."
    route.by_duration("expense_reserve", "Expense reserve", formula, "ₜVᵉ", method, formula)
    return gross


FEATURE = Feature(
    add,
    needs=[
        *("amount", "cover", "expenses", "claim_costs", "premiums", "shares", "refunds"),
        *("net_premium", "reserve"),
    ],
    gives=["gross_premium", "outgo", "income", "fair", "loss", "gross_reserve"],
)
