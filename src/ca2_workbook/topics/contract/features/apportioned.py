"""An annuity that is squared up at death, so that it has been paid for exactly the time lived.

It is then worth a continuous annuity times δ / d⁽ᵐ⁾ if in advance, or δ / i⁽ᵐ⁾ if in arrears.
"""

from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Payment
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import APPORTIONED, Contract
from ca2_workbook.topics.shared.algebra import product
from ca2_workbook.topics.shared.timing import Timing


def add(route: Route) -> None:
    continuous = within_year.of_benefit(route.contract)
    paid = instalments(route.contract)
    ratio = route.add(
        "apportioning",
        "Multiple of a continuous annuity",
        f"{within_year.certain(route, paid)}/{within_year.certain(route, continuous)}",
        "(δ / d⁽ᵐ⁾)" if paid.timing.in_advance else "(δ / i⁽ᵐ⁾)",
        "A year's instalments over a year's continuous payment, which holds at 0% too.",
    )
    cover = route.tidied("continuous", "If continuous", "B̄", route.flow("cover_paid"))
    route.give(
        cover_paid=cover.times(ratio)._replace(
            so_far=product(within_year.so_far(route, paid), "[benefit]")
        ),
        certain=product(within_year.certain(route, paid), "[benefit]"),
    )


def instalments(contract: Contract) -> Payment:
    timing = Timing(contract.frequency, contract.paid == "apportionable")
    return Payment("instalment", "Instalments", "ⁱ", timing)


FEATURE = Feature(
    add,
    needs=["cover_paid"],
    gives=["cover_paid", "certain"],
    is_used=lambda contract: contract.paid in APPORTIONED,
)
