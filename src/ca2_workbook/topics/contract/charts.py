"""The two charts beside a contract's results."""

from ca2_workbook.layout.blocks import Chart, Text, live
from ca2_workbook.reference.life import survival
from ca2_workbook.topics.contract.lifetime import death_rates
from ca2_workbook.topics.contract.routes.model import ForwardRoute

# Titles are cells on the Parameters sheet: (key, label, text).
TITLES: tuple[tuple[str, str, Text], ...] = (
    ("reserve_title", "Reserve chart", "Reserve for a life then alive"),
    ("value_title", "Value chart", "Expected present value of each year's benefits"),
    ("premium_title", "Premium chart", "The natural premium and the level premium"),
    ("money_axis", "Axis of amounts", live("Amount ([currency])")),
    ("loss_title", "Loss chart", "Distribution of the loss, by year of death"),
    ("chance_axis", "Axis of chances", "Chance"),
)

_WORTH_CHARTING = 0.001  # a chart for life stops when fewer than this share are alive
_DURATION = "Duration (years)"


def charts(route: ForwardRoute) -> list[Chart]:
    policy, contract = route.policy, route.contract
    alive = survival(death_rates(policy, policy.years - route.goes_on))
    durations = max(2, int((alive > _WORTH_CHARTING).sum()))
    number_format = "#,##0" if contract.largest_amount >= 1000 else "General"

    def by_duration(title: str, series: list[str], words: str, points: int) -> Chart:
        description = f"Line chart of {words}."
        return Chart(
            title,
            "money_axis",
            "t",
            _DURATION,
            series,
            description,
            number_format,
            points=points,
        )

    reserves: list[str] = [
        k for k in ("reserve", "gross_reserve", "fpt_reserve") if k in route.quantities
    ]
    first = [by_duration("reserve_title", reserves, "each reserve at each duration", durations)]
    if "natural_premium" in contract.show:
        series, years = ["natural_premium", "level_premium"], min(durations, policy.years)
        first.append(by_duration("premium_title", series, "the two premiums by duration", years))
    if "chance" not in route.quantities:
        years = min(durations, policy.years + contract.pays_at_maturity)
        return [
            *first,
            by_duration("value_title", ["value"], "the value of each year's benefits", years),
        ]
    loss = Chart(
        "loss_title",
        "chance_axis",
        "loss_shown" if route.goes_on else "loss_outcome",
        "Loss (a profit is negative)" if contract.is_yearly else "Mean loss for the year of death",
        ["chance"],
        "Chart of the chance of each loss, with a stem for each year of death.",
        "0.0%",
        points=policy.years + 1 if contract.end else durations,
        across_format=number_format,
        kind="stems",
    )
    return [*first, loss]
