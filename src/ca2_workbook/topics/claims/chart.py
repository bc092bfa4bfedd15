"""How the premium falls as the deductible rises."""

from collections.abc import Iterator

from ca2_workbook.layout.blocks import Chart, Column, Sheet, Table, live
from ca2_workbook.topics.claims import laws
from ca2_workbook.topics.claims.question import CHART_POINTS, ClaimsCover
from ca2_workbook.topics.claims.trials import at_each_trial

TITLES = (
    ("deductible_title", "Deductible chart", "Pure premium against the deductible"),
    ("deductible_axis", "Its value axis", live("Pure premium ([currency])")),
)
CHART = Chart(
    "deductible_title",
    "deductible_axis",
    "trial_d",
    "Deductible",
    ["premiums"],
    "Line chart of the pure premium against the deductible, with this cover marked.",
    "#,##0",
    across_format="#,##0",
    marks=("own_deductible", "own_premium"),
)


def sheet(cover: ClaimsCover) -> Sheet:
    columns = [
        Column(
            "point", "Point", values=CHART_POINTS, method="On the chart.", style="whole", width=7
        ),
        Column(
            "trial_d",
            "Deductible",
            symbol="d",
            formula="[given_chart_to]*[point]/[point:last]",
            method="In equal steps from 0.",
            style="money",
        ),
        *(_again(cover) if cover.law else _excesses(cover)),
        Column(
            "own_deductible",
            "This cover",
            formula="[given_deductible]",
            method="The deductible that is marked on the chart.",
            style="money",
            rows=range(1),
        ),
        Column(
            "own_premium",
            "Its premium",
            formula="[pure_premium]",
            method="The premium that is marked on the chart.",
            style="money",
            rows=range(1),
        ),
    ]
    purpose = "The same working at other deductibles, with all else as it is."
    title, table = f"{cover.name}: other deductibles", Table(CHART_POINTS, columns)
    return Sheet(cover.tab("chart"), title, purpose, [table], key=cover.key, landscape=True)


def _premiums(formula: str) -> Column:
    method = "At this row's deductible."
    return Column(
        "premiums", "Pure premium", formula=formula, method=method, style="money strong proved"
    )


def _again(cover: ClaimsCover) -> Iterator[Column]:
    yield from at_each_trial(laws.payment(cover), ["chance", "paid"])
    premium = "[given_claims_a_year]*[trial_chance]*[trial_paid]"
    yield _premiums(laws.unless_infinite(cover, "[trial_paid]", premium))


def _excesses(cover: ClaimsCover) -> Iterator[Column]:
    def excess(key: str, heading: str, level: str) -> Column:
        formula = f"SUMPRODUCT(([size:all]>{level})*([size:all]-{level}))"
        method = "What the claims have above that level, added up."
        return Column(key, heading, formula=formula, method=method, style="money")

    paid = "[over_deductible]"
    yield excess("over_deductible", "Excess over it", "[trial_d]")
    if cover.has("limit"):
        yield Column(
            "top",
            "Top of the layer",
            formula="[trial_d]+[given_limit]",
            method="The deductible and the limit.",
            style="money",
        )
        yield excess("over_top", "Excess over the top", "[top]")
        paid = "([over_deductible]-[over_top])"
    yield _premiums(f"[given_claims_a_year]*{paid}/[fixed_claims_listed]")
