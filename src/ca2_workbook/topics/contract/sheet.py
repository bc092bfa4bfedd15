"""A contract's two sheets: its results with their inputs and working, and its year table."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import Beside, Block, Lines, Link, Sheet
from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.charts import charts
from ca2_workbook.topics.contract.features import worked_out
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.layout import RouteLayout
from ca2_workbook.topics.contract.routes.model import ForwardRoute
from ca2_workbook.topics.contract.routes.quantities import Quantity
from ca2_workbook.topics.contract.terms import BONUSES, CLAIM_EXPENSES, Contract
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.topic import Model


def model(policy: Policy) -> Model:
    route, contract = worked_out(ForwardRoute, policy), policy.contract
    needed = route.needed()
    layout = RouteLayout(route, needed, _names(policy, needed))
    table = policy.mortality.table
    rounding = table.rounding_warning(
        contract.rated_age, contract.end if contract.kind == "term" else None
    )
    found = Model(
        f"{notation.description(contract)}. Premiums: {notation.premium_words(contract).lower()}.",
        [_front(route, layout, rounding), _years(policy, layout)],
        symbol=notation.symbol(contract, in_figures=True),
        frequencies={contract.frequency, *(timing.frequency for timing in contract.timings)} - {1},
        select_tables=[policy.mortality.number] * contract.select,
        warnings=[
            *[f"in the table {table.name}, {rounding}"] * bool(rounding),
            *contract.interest.warnings(policy.years),
            *_warnings(contract),
        ],
        unlisted=["variance"],
    )
    return replace(found, rows_listed=contract.durations) if contract.durations else found


def _warnings(contract: Contract) -> Iterator[str]:
    is_last_amount = contract.pays_at_maturity and not contract.has("maturity_amount")
    if is_last_amount and contract.value("increase_rate") > 0 and not contract.rises_continuously:
        yield (
            "increase_rate adds nothing at maturity, which pays the last year's amount. For a "
            "with-profits policy, use bonus instead. Otherwise, give maturity_amount to be sure."
        )
    if contract.has(*CLAIM_EXPENSES) and not all(rider.is_annuity for rider in contract.riders):
        yield "claim expenses go with the contract's own benefit, and not with those of its riders."


def _years(policy: Policy, layout: RouteLayout) -> Sheet:
    years, *others = layout.tables()
    stacks: dict[int, list[Block]] = {0: [years]}
    if foot := layout.figures("foot"):
        stacks[0].append(Lines(foot, spans=(4, 1, len(years.columns) - 5)))
    left = len(years.columns) + 1
    for table in others:
        stacks[left] = [table]
        if table.columns[0].key == "node" and (foot := layout.figures("moments_foot")):
            stacks[left].append(Lines(foot, spans=(len(table.columns) - 1, 1), has_notes=False))
        left += len(table.columns) + 1
    return Sheet(
        policy.tab("years"),
        f"{policy.name}: year by year",
        "Duration 0 is the start of policy year 1, duration 9 of policy year 10, and so on. The "
        f"inputs and results are on the sheet {policy.tab()}.",
        [Beside(stacks)],
        key=policy.key,
        landscape=True,
        spans_pages=True,
    )


def _names(policy: Policy, needed: Mapping[str, Quantity]) -> dict[str, str]:
    """Every single cell is named, and so is any column that the first sheet uses or reports."""
    on_the_front = (q for q in needed.values() if q.where in ("results", "conditions", "working"))
    used = set[str]().union(*(quantity.uses for quantity in on_the_front))
    return {
        key: f"{policy.key}_{key}"
        for key, quantity in needed.items()
        if not quantity.is_column or quantity.is_result or key in used
    }


def _front(route: ForwardRoute, layout: RouteLayout, warning: str) -> Sheet:
    policy = route.policy
    return first_sheet(
        route.typed.listed,
        f"{notation.description(policy.contract)}. Each sum Σ is over the rows of the sheet "
        f"{policy.tab('years')}.",
        [*layout.figures("results"), *layout.figures("conditions")],
        working={"Working": layout.figures("working")},
        words=_words(policy),
        charts=charts(route),
        warnings=[warning] * bool(warning),
    )


def _words(policy: Policy) -> dict[str, str | Link]:
    contract, mortality = policy.contract, policy.mortality
    words: dict[str, str | Link] = {"Benefit paid": notation.benefit_words(contract)}
    if contract.has(*BONUSES):
        words["Bonuses added"] = f"At the {contract.bonus_added.partition('_')[0]} of each year"
    for number, rider in enumerate(contract.riders, start=1):
        paid = notation.benefit_words(rider).lower()
        words[f"Rider {number}"] = f"{notation.kind_words(rider)}, {paid}"
    words["Premiums"] = notation.premium_words(contract)
    if not contract.is_yearly or contract.has("reserve_at"):
        approximation = "udd" if contract.is_yearly and contract.is_by_woolhouse else ""
        words["Within a year"] = notation.APPROXIMATIONS[approximation or contract.approximation]
    rates = mortality.table.name[:50] + ", select" * contract.select
    return words | {
        "Mortality": Link(f"Table {mortality.number}", rates),
        "Year by year, with the reserves": Link(policy.tab("years")),
    }
