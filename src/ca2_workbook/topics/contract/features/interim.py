"""The exact reserve between two anniversaries.

For a life who is alive then, the year's cash flows are those on death in the rest of it, or those
on surviving it, less whatever has been paid so far.
"""

from ca2_workbook.topics.contract.features import moment_of_death
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, Payment, in_row
from ca2_workbook.topics.contract.routes.quantities import Condition
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.algebra import added, product, subtracted


def _moment(route: Route) -> None:
    at = route.given("reserve_at", "Duration of the interim reserve", "k + r", "general", "years")
    label, method = "Interim reserve: whole years", "It falls in policy year k + 1."
    route.add("whole", label, f"INT({at})", "k", method, notation="", style="whole")
    method = "How far into that policy year it falls."
    route.add("part", "Interim reserve: part of a year", f"{at}-[whole]", "r", method, notation="")


def add(route: Route) -> None:
    label, method = (
        "Policy year k + 1 starts at",
        "At the table's very end, the last year stands in.",
    )
    row = route.working(
        "interim_t", label, "MIN([whole],MAX([t:all]))", method, "whole", where="foot"
    )
    label = "Death rate in policy year k + 1"
    q = route.at_duration("interim_q", label, "[q]", row, "q", "working")
    formula = f"(1-[part])*{q}/(1-[part]*{q})"
    if route.contract.approximation == "constant_force":
        formula = f"1-(1-{q})^(1-[part])"
    method = "For a life who is alive at the interim duration."
    route.add("q_rest", "Chance of death by the year's end", formula, "₁₋ᵣqₓ₊ₖ₊ᵣ", method)
    method = "From the start of that year to the interim duration. It is 0 in other years."
    route.working("to_then", "Interest to the interim duration", "([t]=[whole])/[v]^[part]", method)
    _reserve(route, "", route.flow("net_loss"), route.figure("reserve"))
    if route.contract.has_gross_reserve:
        _reserve(route, "gross_", route.flow("loss"), route.figure("gross_reserve"))


def conditions(route: Route) -> tuple[Condition, ...]:
    alive = route.at_duration("interim_survival", "Survival to duration k", "[survival]", "[whole]")
    if route.contract.approximation == "constant_force":  # certain death falls at once
        alive = f"({alive}>0)*(1-([interim_q]=1)*([part]>0))"
    label, if_not = "Lives reach the interim duration", "If not, lower it."
    is_reached = route.condition("is_alive", label, f"{alive}>0", if_not)
    return is_reached, *route.settled_at("has_interim", "[interim_t]+1")


def _reserve(route: Route, prefix: str, loss: Flow, reserve: str) -> None:
    basis, mark = ("gross ", "ᵍ") if prefix else ("", "")
    loss = route.tidied(f"{prefix}flow", f"Outgo less {basis}premiums", "X", loss)

    def to_come(key: str, words: str, symbol: str, whole_year: str, more: str) -> str:
        key, label = prefix + key, f"{words} ({basis.strip() or 'net'})"
        left = subtracted(whole_year, loss.so_far) if whole_year != loss.so_far else ""
        method = "What is still to be paid, less premiums, valued at the interim duration."
        formula = product("[to_then]", added(left, more))
        route.working(f"{key}_by_year", label, formula, method, "money", where="years", closing=0)
        total = f"SUM([{key}_by_year:closed])"
        return route.add(key, label, total, symbol + mark, method, notation="", style="money")

    later = _for_dying_later(route, f"{prefix}later", loss)
    dies = to_come("if_dies", "Outgo on death in the year", "X†", loss.dies, later)
    next_reserve = product("[v]", in_row(reserve, "next"))
    lives = to_come("if_lives", "Outgo on surviving it", "X°", loss.lives, next_reserve)
    label = f"{basis}reserve at duration k".capitalize()
    at_k = route.at_duration(f"{prefix}at_k", label, reserve, "[whole]", f"ₖV{mark}", "working")

    label = f"Interim {basis}reserve"
    method = "Just before any payment in advance at that moment, and just after any in arrears."
    formula = f"[q_rest]*{dies}+(1-[q_rest])*{lives}"
    between = route.working(f"{prefix}between", label, formula, method, "money", where="foot")
    words, formula = f"{label}, at any duration", f"IF([part]>0,{between},{at_k})"
    route.result(
        "interim_gross" if prefix else "interim_reserve",
        label,
        route.working(f"{prefix}interim", words, formula, method, "money", where="foot"),
        f"ₖ₊ᵣV{mark}",
        method,
        notation=f"₁₋ᵣq X†{mark} + ₁₋ᵣp X°{mark}",
        conditions=conditions(route),
    )


def _for_dying_later(route: Route, key: str, loss: Flow) -> str:
    """`loss.dies` is the mean over the whole year, but death can now fall only in the rest."""
    label, method = "Change by dying after r", "From the mean for the whole year."
    shifts = [product(amount, _shift(route, payment)) for payment, amount in loss.within.items()]
    total = route.added_up(f"{key}_", label, shifts, "money")
    return total and route.working(key, label, total, method, "money", where="years")


def _shift(route: Route, payment: Payment) -> str:
    _rest_of_the_year(route)
    key, noun = payment.key, payment.noun
    v = route.at_duration("interim_v", "Discount factor in that year", "[v]", "[interim_t]", "v")
    moment_of_death.paid_column(route, payment, v, "rest", "rest")
    mean = f"SUMPRODUCT([rest_weight:all],[rest_{key}:all])/SUM([rest_weight:all])"
    method = "Its value at the start of the year, averaged over those moments of death."
    later = route.working(
        f"{key}_later", f"{noun} of 1, on death after r", mean, method, where="foot"
    )
    label, method = f"{noun} of 1: change by dying after r", "From the mean for the whole year."
    return route.working(f"{key}_shift", label, f"{later}-[{key}_on_death]", method, where="years")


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
        route.working(f"rest_{key}", label, formula, method, where="rest")


def _is_used(contract: Contract) -> bool:
    return contract.has("reserve_at")


# The first comes early, since each payment says how much of it has been made by then.
MOMENT = Feature(_moment, is_used=_is_used)
FEATURE = Feature(add, needs=["net_loss", "reserve", "loss", "gross_reserve"], is_used=_is_used)
