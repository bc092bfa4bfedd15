"""The textbook's shortcut to a reserve between two anniversaries: a straight line."""

from ca2_workbook.topics.contract.features import apportioned, interim, within_year
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import APPORTIONED, Contract
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.algebra import added, product, subtracted
from ca2_workbook.topics.shared.timing import Timing


def add(route: Route) -> None:
    label, reserve = "Reserve at duration k + 1", route.figure("reserve")
    end = route.at_duration("at_next", label, reserve, "[interim_t]+1", "ₖ₊₁V", "working")
    unearned = _unearned(route)
    label, method = "Interim reserve, interpolated", "The textbook's shortcut: a straight line."
    formula = added(f"(1-[part])*[at_k]+[part]*{end}", unearned)
    line = route.working("line", label, formula, method, "money", where="foot")
    notation = "(1 − r) ₖV + r ₖ₊₁V" + " + U" * bool(unearned)
    needs = interim.conditions(route)
    route.result("linear_reserve", label, line, "", method, notation=notation, conditions=needs)


def _unearned(route: Route) -> str:
    contract = route.contract
    method = "What has been paid for the time after the interim duration, with no interest."

    def ahead(key: str, noun: str, timing: Timing, *amount: str) -> str:
        if not timing.frequency:
            return ""
        formula = product("([t]=[whole])", *amount, _share_ahead(route, key, noun, timing))
        column, label = f"{key}_unearned", f"{noun} paid ahead"
        route.working(column, label, formula, method, "money", closing=0)
        return f"SUM([{column}:closed])"

    premiums = (route.figure("net_premium"), route.figure("due"))
    total = ahead("premium", "Premiums", contract.premium_timing, *premiums)
    if contract.is_annuity:
        timing, scale = contract.benefit_timing, [route.figure("amount")] * contract.solves_amount
        if contract.paid in APPORTIONED:
            timing = apportioned.instalments(contract).timing
        total = subtracted(total, ahead("benefit", "Annuity", timing, "[benefit]", *scale))
    label = "Unearned premium" + ", less annuity" * contract.is_annuity
    return total and route.add("unearned", label, total, "U", method, notation="", style="money")


def _share_ahead(route: Route, key: str, noun: str, timing: Timing) -> str:
    paid = "([part]>0)" * timing.in_advance
    if not timing.is_yearly:
        is_paid = f"({sheet.moments(timing)}<{within_year.just_before_payment(timing)})"
        paid = f"SUMPRODUCT({sheet.shares(timing)}*{is_paid})"
    label, method = f"{noun} of 1, paid ahead", "The share paid so far, less the time passed."
    return route.working(f"{key}_ahead", label, f"{paid}-[part]", method, where="foot")


def _is_used(contract: Contract) -> bool:
    """The line would not allow for what a rider pays to a survivor."""
    pay_on_survival = (one.is_annuity or one.pays_at_maturity for one in contract.riders)
    return contract.has("reserve_at") and not any(pay_on_survival)


FEATURE = Feature(add, needs=["reserve", "net_premium", "due", "amount"], is_used=_is_used)
