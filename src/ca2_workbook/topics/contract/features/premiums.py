"""When premiums are due, and how much of the premium each year takes."""

from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Payment
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    contract = route.contract
    due = route.given("premium_pattern", "Premium pattern", "w", "general", "times P") or "1"
    years = contract.premium_term
    if years and years != contract.end:
        is_due = f"([t]<{route.typed.term('premium_term', 'Years of premiums', years, 'h')})"
        method = "The year's premium, for a premium of 1. It is 0 after the premium term."
        formula = f"{due}*{is_due}"
        notation = route.in_notation(f"{due} if [t]<") + " h"
        due = route.add(
            "due", "Premium due", formula, "π", method, notation=notation, style="general"
        )
    elif due != "1" and not contract.is_stepped("premium_pattern"):
        method = "The year's premium, for a premium of 1."
        due = route.add("due", "Premium due", due, "π", method, style="general", where="years")
    per_1 = within_year.per_1(route, Payment("premium", "Premiums", "′", contract.premium_timing))
    route.give(due=due, premiums_paid=per_1.times(due))


def instalments(route: Route) -> str:
    """The reference to their number in a year. It is 1 unless they are more often than yearly."""
    times = route.contract.premium_frequency
    return (
        route.typed.term("premium_frequency", "Premiums a year", times, "m") if times > 1 else "1"
    )


FEATURE = Feature(add, gives=["due", "premiums_paid"])
