"""Each instalment of a premium that is paid more often than yearly."""

from ca2_workbook.topics.contract.features.premiums import instalments
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import EXPENSES
from ca2_workbook.topics.shared.timing import frequency_words


def add(route: Route) -> None:
    often = frequency_words(route.contract.premium_frequency)
    for basis in ("net", "gross") if route.contract.has(*EXPENSES) else ("net",):
        route.result(
            f"{basis}_instalment",
            f"{basis.capitalize()} premium, {often}",
            f"{route.figure(f'{basis}_premium')}/{instalments(route)}",
            "",
            "Each instalment: a year's premiums, divided by their number.",
        )


FEATURE = Feature(
    add,
    needs=["net_premium", "gross_premium"],
    is_used=lambda contract: contract.premium_frequency > 1,
)
