"""The reserve between two anniversaries: exactly, and by the textbook's straight line.

For a life who is alive then, the year's cash flows are those on death in the rest of it, or those
on surviving it, less whatever has been paid so far.
"""

from ca2_workbook.topics.contract.features import apportioned, moment_of_death, within_year
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import (
    Flow,
    Payment,
    added,
    in_row,
    product,
    subtracted,
)
from ca2_workbook.topics.contract.routes.quantities import Condition
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import APPORTIONED, Contract
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.timing import Timing


def _moment(route: Route) -> None:
    at = route.given("reserve_at", "Duration of the interim reserve", "k + r", "general", "years")
    method = "The interim reserve falls in policy year k + 1."
    route.add(
        "whole",
        "Interim reserve: whole years",
        f"INT({at})",
        "k",
        method,
        notation="",
        style="whole",
    )
    method = "How far into that policy year it falls."
    route.add("part", "Interim reserve: part of a year", f"{at}-[whole]", "r", method, notation="")


def add(route: Route) -> None:
    method = "The row of that year. At the very end of the table, it is the last."
    label, formula = "Duration at the start of that year", "MIN([whole],[t:last])"
    route.add("interim_t", label, formula, "", method, notation="", style="whole", where="foot")
    q = route.at_duration(
        "interim_q", "Death rate in policy year k + 1", "[q]", "[interim_t]", "q", "working"
    )
    reached = route.at_duration(
        "interim_survival", "Survival to duration k", "[survival]", "[whole]"
    )
    formula, is_alive = f"(1-[part])*{q}/(1-[part]*{q})", f"{reached}>0"
    if route.contract.approximation == "constant_force":
        formula, is_alive = f"1-(1-{q})^(1-[part])", f"({reached}>0)*(1-({q}=1)*([part]>0))>0"
    method = "For a life who is alive at the interim duration."
    route.add("q_rest", "Chance of death by the year's end", formula, "₁₋ᵣqₓ₊ₖ₊ᵣ", method)
    method = "From the start of that year to the interim duration. It is 0 in other years."
    route.add(
        "to_then",
        "Interest to the interim duration",
        "([t]=[whole])/[v]^[part]",
        "",
        method,
        notation="(1 + i)ʳ",
    )
    conditions = (
        route.condition(
            "is_alive", "Lives reach the interim duration", is_alive, "If not, lower it."
        ),
        *route.settled_at("has_interim", "[interim_t]+1"),
    )
    net = route.figure("reserve")
    start = _exact(route, "", "", route.flow("net_loss"), net, conditions)
    if not any(one.is_annuity or one.pays_at_maturity for one in route.contract.riders):
        _linear(route, start, net, conditions)
    if route.contract.has_gross_reserve:
        _exact(route, "gross_", "ᵍ", route.flow("loss"), route.figure("gross_reserve"), conditions)


def _exact(
    route: Route, key: str, mark: str, loss: Flow, reserve: str, conditions: tuple[Condition, ...]
) -> str:
    """Gives the reference to the reserve at the last anniversary."""
    basis = "gross " * bool(mark)
    loss = route.tidied(f"{key}flow", f"Outgo less {basis}premiums", "X", loss)

    def after(whole_year: str) -> str:
        return subtracted(whole_year, loss.so_far) if whole_year != loss.so_far else ""

    def to_come(part: str, words: str, symbol: str, formula: str) -> str:
        label, symbol = f"{words} ({basis.strip() or 'net'})", symbol + mark
        method = "What is still to be paid, less premiums, valued at the interim duration."
        formula = product("[to_then]", formula)
        column = f"{key}if_{part}_by_year"
        route.add(
            column, label, formula, "", method, notation="", style="money", where="years", closing=0
        )
        total = f"SUM([{column}:closed])"
        return route.add(
            f"{key}if_{part}", label, total, symbol, method, notation="", style="money"
        )

    if shifts := [product(a, _shift(route, payment)) for payment, a in loss.within.items()]:
        label, method = "For dying later than average", "Since the life is alive at the interim."
        total = route.added_up(f"{key}later_", label, shifts, "money")
        shifts = [
            route.add(
                f"{key}later", label, total, "", method, notation="", style="money", where="years"
            )
        ]
    dies = to_come("dies", "Outgo on death in the year", "X†", added(after(loss.dies), *shifts))
    later = product("[v]", in_row(reserve, "next"))
    lives = to_come("lives", "Outgo on surviving it", "X°", added(after(loss.lives), later))
    label = f"Interim {basis}reserve"
    method = "Just before any payment in advance at that moment, and just after any in arrears."
    notation = f"₁₋ᵣq X†{mark} + ₁₋ᵣp X°{mark}"
    formula = f"[q_rest]*{dies}+(1-[q_rest])*{lives}"
    between = route.add(
        f"{key}between", label, formula, "", method, notation=notation, style="money", where="foot"
    )
    words = f"{basis}reserve at duration k".capitalize()
    start = route.at_duration(f"{key}at_k", words, reserve, "[whole]", f"ₖV{mark}", "working")
    formula = f"IF([part]>0,{between},{start})"
    value = route.add(
        f"{key}interim",
        f"{label}, or ₖV if r is 0",
        formula,
        "",
        method,
        notation="",
        style="money",
        where="foot",
    )
    route.result(
        "interim_gross" if mark else "interim_reserve",
        label,
        value,
        f"ₖ₊ᵣV{mark}",
        method,
        notation=notation,
        conditions=conditions,
    )
    return start


def _shift(route: Route, payment: Payment) -> str:
    """The mean value of a payment of 1 on death in the rest of the year, less that in all of it."""
    _rest_of_the_year(route)
    v = route.at_duration("interim_v", "Discount factor in that year", "[v]", "[interim_t]", "v")
    paid = moment_of_death.paid_column(route, payment, v, "rest", "rest")
    mean = f"SUMPRODUCT([rest_weight:all],{paid[:-1]}:all])/SUM([rest_weight:all])"
    label = f"{payment.noun} of 1, on death after r"
    method = "Its value at the start of the year, averaged over those moments of death."
    later = route.add(f"{payment.key}_later", label, mean, "", method, notation="", where="foot")
    label, formula = (
        f"{payment.noun} of 1: change by dying after r",
        f"{later}-[{payment.key}_on_death]",
    )
    return route.add(
        f"{payment.key}_shift",
        label,
        formula,
        "",
        "From the mean for the whole year.",
        notation="",
        where="years",
    )


def _rest_of_the_year(route: Route) -> None:
    """A table of the moments of death after the interim duration, with their weights."""
    if "rest" in route.quantities:
        return
    contract, points = route.contract, moment_of_death.points(route.contract, are_cut=True)
    rows = [(*ends, *point) for ends in moment_of_death.stretches(contract) for point in points]
    start, end, point, share = ([round(x, 15) for x in each] for each in zip(*rows, strict=True))
    typed = (
        ("rest", "Row", "", range(1, len(rows) + 1), "Counts the moments of death."),
        ("rest_start", "From", "", start, "The start of a stretch between two payments."),
        ("rest_end", "To", "", end, "Its end."),
        ("rest_point", "Point", "", point, "How far into what is left of it death falls."),
        ("rest_share", "Share", "", share, "The share of that which the point stands for."),
    )
    moment_of_death.typed_columns(route, "rest", typed)
    route.quantities["rest_start"].uses.add("rest")
    weight = "[rest_left]*[rest_share]"
    if contract.approximation == "constant_force":
        weight += "*MAX([rounding],1-[interim_q])^[rest_moment]"
    for key, label, formula, method in (
        ("left", "Left", "MAX(0,[rest_end]-MAX([rest_start],[part]))", "The part of it after r."),
        ("moment", "Moment", "[rest_end]-[rest_left]*[rest_point]", "When in the year that is."),
        ("weight", "Weight", weight, "In proportion to the chance of dying then."),
    ):
        route.add(f"rest_{key}", label, formula, "", method, notation="", where="rest")


def _linear(route: Route, start: str, reserve: str, conditions: tuple[Condition, ...]) -> None:
    contract = route.contract
    end = route.at_duration(
        "at_next", "Reserve at duration k + 1", reserve, "[interim_t]+1", "ₖ₊₁V", "working"
    )
    premiums = product(route.figure("net_premium"), route.figure("due"))
    prepaid = product(premiums, _prepaid(route, "premium", "Premiums", contract.premium_timing))
    if contract.is_annuity:
        is_squared_up = contract.paid in APPORTIONED
        timing = (
            apportioned.instalments(contract).timing if is_squared_up else contract.benefit_timing
        )
        annuity = product("[benefit]", route.figure("amount") if contract.solves_amount else "1")
        prepaid = subtracted(
            prepaid, product(annuity, _prepaid(route, "benefit", "Annuity", timing))
        )
    notation = "(1 − r) ₖV + r ₖ₊₁V" + " + U" * bool(prepaid)
    if prepaid:
        label = "Unearned premium" + ", less annuity" * contract.is_annuity
        method = "What has been paid for the time after the interim duration, with no interest."
        formula = f"([t]=[whole])*({prepaid})"
        route.add(
            "unearned_by_year", label, formula, "", method, notation="", style="money", closing=0
        )
        prepaid = route.add(
            "unearned",
            label,
            "SUM([unearned_by_year:closed])",
            "U",
            method,
            notation="",
            style="money",
        )
    label, method = "Interim reserve, interpolated", "The textbook's shortcut: a straight line."
    formula = added(f"(1-[part])*{start}+[part]*{end}", prepaid)
    line = route.add(
        "line", label, formula, "", method, notation=notation, style="money", where="foot"
    )
    route.result(
        "linear_reserve", label, line, "", method, notation=notation, conditions=conditions
    )


def _prepaid(route: Route, key: str, noun: str, timing: Timing) -> str:
    if not timing.frequency:
        return ""
    paid = "([part]>0)" * timing.in_advance
    if not timing.is_yearly:
        is_paid = f"({sheet.moments(timing)}<{within_year.just_before_payment(timing)})"
        paid = f"SUMPRODUCT({sheet.shares(timing)}*{is_paid})"
    label, method = (
        f"{noun} of 1, paid ahead",
        "What has been paid this year, less the time passed.",
    )
    return route.add(f"{key}_ahead", label, f"{paid}-[part]", "", method, notation="", where="foot")


def _is_used(contract: Contract) -> bool:
    return contract.has("reserve_at")


MOMENT = Feature(
    _moment, is_used=_is_used
)  # early, since each payment says what it has paid by then
FEATURE = Feature(
    add,
    needs=["net_loss", "reserve", "loss", "gross_reserve", "net_premium", "due", "amount"],
    is_used=_is_used,
)
