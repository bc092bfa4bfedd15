"""A contract's two sheets: its results with their inputs and working, and its year table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Heading,
    Lines,
    Link,
    Listing,
    Paragraph,
    Sheet,
)
from ca2_workbook.layout.inputs import input_listing
from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.charts import charts
from ca2_workbook.topics.contract.features import worked_out
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.layout import RouteLayout, money_style
from ca2_workbook.topics.contract.routes.model import ForwardRoute
from ca2_workbook.topics.contract.routes.quantities import Quantity
from ca2_workbook.topics.topic import Model

_WIDTHS = (34, 15, 9, 9, 9, 7, 8, 10, 1, 66)
_SPANS = (1, 1, 6)
_CHARTS_COLUMN = 9
_GROSS_RESERVES = ("gross_reserve", "expense_reserve")


def model(policy: Policy) -> Model:
    route, contract = worked_out(ForwardRoute, policy), policy.contract
    needed = route.needed()
    layout = RouteLayout(route, needed, _names(policy, needed))
    table, timings = policy.mortality.table, (contract.benefit_timing, contract.premium_timing)
    rounding = table.rounding_warning(
        contract.rated_age, contract.end if contract.kind == "term" else None
    )
    return Model(
        f"{notation.description(contract)}. Premiums: {notation.premium_words(contract).lower()}.",
        [_front(route, layout, rounding), _years(policy, layout)],
        symbol=notation.symbol(contract, in_figures=True),
        frequencies=[timing.frequency for timing in timings if not timing.is_yearly],
        select_tables=[policy.mortality.number] * contract.select,
        warnings=[
            *[f"in the table {table.name}, {rounding}"] * bool(rounding),
            *contract.interest.warnings(policy.years),
        ],
        unlisted=["variance", "reserve", *_GROSS_RESERVES * (not contract.has("premium"))],
    )


def _years(policy: Policy, layout: RouteLayout) -> Sheet:
    years, *others = layout.tables()
    stacks: dict[int, list[Block]] = {0: [years]}
    if foot := layout.figures("foot"):
        stacks[0].append(Lines(foot, spans=(4, 1, len(years.columns) - 5)))
    for moments in others:
        stack = stacks[len(years.columns) + 1] = [moments]
        if foot := layout.figures("moments_foot"):
            stack.append(Lines(foot, spans=(len(moments.columns) - 1, 1), has_notes=False))
    return Sheet(
        policy.tab("years"),
        f"{policy.name}: year by year",
        f"The inputs and results are on the sheet {policy.tab()}. Each has a defined name.",
        [Beside(stacks)],
        key=policy.key,
        landscape=True,
        spans_pages=True,
    )


def _names(policy: Policy, needed: Mapping[str, Quantity]) -> dict[str, str]:
    """Every single cell is named, and so is any column that the front sheet uses or reports."""
    on_the_front = (q for q in needed.values() if q.where in ("results", "conditions", "working"))
    used = set[str]().union(*(quantity.uses for quantity in on_the_front))
    return {
        key: f"{policy.key}_{key}"
        for key, quantity in needed.items()
        if not quantity.is_column or quantity.is_result or key in used
    }


def _front(route: ForwardRoute, layout: RouteLayout, warning: str) -> Sheet:
    policy = route.policy
    blocks: list[Block] = [Heading("Results"), Lines(layout.figures("results"), spans=_SPANS)]
    if conditions := layout.figures("conditions"):
        blocks.append(Lines(conditions, spans=_SPANS))
    if warning:
        blocks.append(Paragraph(warning, "paragraph warning", span=sum(_SPANS)))
    blocks += [
        Heading("Inputs: change any yellow cell"),
        _inputs(route),
        Heading("Working"),
        Lines(layout.figures("working"), spans=_SPANS),
        Heading("Terms: fixed when the workbook was built"),
        Listing(_numbers(route), spans=_SPANS),
        Listing(list(_words(policy)), spans=(1, 7)),
    ]
    return Sheet(
        policy.tab(),
        policy.name,
        f"{policy.label}: {notation.description(policy.contract)}. Each sum Σ is over the "
        f"rows of the sheet {policy.tab('years')}.",
        [Beside({0: blocks, _CHARTS_COLUMN: charts(route)})],
        key=policy.key,
        tab="result",
        widths=_WIDTHS,
        landscape=True,
    )


def _inputs(route: ForwardRoute) -> Listing:
    items = [
        replace(i, style=money_style(route.contract, i.style))
        for i, _ in route.typed.inputs.values()
    ]
    listing = input_listing(items)
    rows = [list(row[:-1]) for row in listing.rows]  # the last cell would give the defined name
    years = [year for _, year in route.typed.inputs.values()]
    if not any(years):
        return Listing(rows, listing.headings[:-1], spans=(1, 1, 1, 1, 1, 1, 2))
    for row, item, year in zip(rows, items, years, strict=True):
        key, meaning = f"{item.key}_from" if year else "", f"{item.label}: first policy year"
        row.append(Cell(year, "whole", key, meaning=meaning, role="term" if year else "fixed"))
    return Listing(rows, (*listing.headings[:-1], "From year"))


def _numbers(route: ForwardRoute) -> list[list[Cell]]:
    return [
        [
            Cell(label, "label"),
            Cell(value, "whole", key, f"{route.policy.key}_{key}", label, "term"),
            Cell(symbol or None, "notation"),
        ]
        for key, (label, value, symbol) in route.typed.terms.items()
    ]


def _words(policy: Policy) -> Iterable[list[Cell]]:
    contract, mortality = policy.contract, policy.mortality
    words = {
        "Benefit paid": notation.benefit_words(contract),
        "Premiums": notation.premium_words(contract),
    }
    if not contract.is_yearly:
        words["Within a year"] = notation.APPROXIMATIONS[contract.approximation]
    for label, text in words.items():
        yield [Cell(label, "label"), Cell(text, "label fixed")]
    rates = mortality.table.name[:50] + ", select" * contract.select
    links = {
        "Mortality": Link(f"Table {mortality.number}", rates),
        "Year by year, with the reserves": Link(policy.tab("years")),
        "Its checks, by a second route": Link(policy.tab("check")),
    }
    for label, link in links.items():
        yield [Cell(label, "label"), Cell(link)]
