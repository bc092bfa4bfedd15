"""A benefit that rises continuously, and not once a year.

At moment s it is the amount at the year's start, plus s times the year's fixed rise, all
compounded to s. Each of those two parts is averaged over the moment of death.
"""

from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.contract.features import moment_of_death, within_year
from ca2_workbook.topics.contract.features.amounts import increases
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, Payment
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.algebra import added, product


def _parts(route: Route) -> tuple[str, str]:
    """The fixed rise over this year, and what a year's compounding multiplies by."""
    (fixed, rate), growth, rise = increases(route), "1", ""
    if rate:
        method = "What compounding multiplies the benefit by."
        growth = route.add("growth", "A year's growth", f"1+{rate}", "(1 + g)", method, notation="")
    if fixed:
        rises, in_force = ("[rises]", "([rises]>=0)") if route.contract.deferred else ("[t]", "1")
        formula = product(in_force, fixed, f"{growth}^{rises}" if rate else "1")
        method = "What the fixed increase adds over the year, before this year's compounding."
        label = "Rise in the year"
        rise = route.add("rise", label, formula, "Δb", method, style="money", where="years")
    return rise, growth


def _at_each_end(route: Route) -> None:
    (rise, growth), style = _parts(route), route.benefit_style
    label, formula = "Benefit at the year's start", route.figure("yearly_amount")
    method = "Before this year's rise."
    start = route.add("year_start", label, formula, "b⁻", method, style=style, where="years")
    label, method = "Benefit at the year's end", "What the benefit has risen to by then."
    route.add("year_end", label, product(added(start, rise), growth), "b⁺", method, style=style)
    if rise:
        route.checks.append(
            Check("No benefit is negative by any year's end", "MAX(0,-MIN([year_end:all]))/[size]")
        )
    if route.contract.pays_at_maturity and not route.figure("maturity"):
        route.give(maturity="[year_end:last]")


def add(route: Route) -> None:
    rise, growth = _parts(route)
    usual = within_year.of_benefit(route.contract)
    noun = f"Growing {usual.noun.lower()}"
    level = usual._replace(key="growing", noun=noun, mark="ᵍ", growth=growth)
    ramp = level._replace(key="slope", noun="Rise", mark="ˢ", is_ramp=True)
    cover = _per_1(route, level).times("[benefit]") if growth != "1" else route.flow("cover_paid")
    if rise:
        cover = route.tidied("level", "Benefits, before the rise,", "B′", cover)
        cover = cover.plus(_per_1(route, ramp).times(rise))
    cover = cover._replace(at_end=route.flow("cover_paid").at_end)
    route.give(cover_paid=cover, certain=cover.lives, claimed="[benefit]+[year_end]")


def _per_1(route: Route, payment: Payment) -> Flow:
    dies, lives, so_far = moment_of_death.mean(route, payment), "", ""
    if not payment.is_claim:
        formula, notation = moment_of_death.paid_by(payment, "[v]", "1")
        label, method = f"{payment.noun} of 1, on survival", "Its value over the whole year."
        notation = notation.replace("to s", "to 1")
        lives = route.add(
            f"{payment.key}_certain", label, formula, f"a{payment.mark}°", method, notation=notation
        )
        so_far = within_year.so_far(route, payment)
    mean = added(product("[q]", dies), product("1-[q]", lives))
    flow = Flow(mean, dies, lives, so_far=so_far, within={payment: "1"})
    return route.tidied(f"{payment.key}_of_1", f"{payment.noun} of 1", f"a{payment.mark}", flow)


def _is_used(contract: Contract) -> bool:
    return contract.rises_continuously


AMOUNTS = Feature(
    _at_each_end, needs=["yearly_amount", "maturity"], gives=["maturity"], is_used=_is_used
)
FEATURE = Feature(
    add, needs=["cover_paid"], gives=["cover_paid", "certain", "claimed"], is_used=_is_used
)
