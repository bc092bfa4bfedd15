"""A contract's two sheets: its results with their inputs and working, and its year table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Heading,
    Link,
    Listing,
    Paragraph,
    Sheet,
)
from ca2_workbook.layout.inputs import input_listing
from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.charts import charts
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.layout import RouteLayout, money_style
from ca2_workbook.topics.contract.routes.model import ModelRoute
from ca2_workbook.topics.contract.routes.quantities import Quantity

_WIDTHS = (34, 15, 9, 9, 9, 7, 8, 10, 1, 66)
_SPANS = (1, 1, 6)
_CHARTS_COLUMN = 9


def sheets(model: ModelRoute) -> tuple[Sheet, Sheet]:
    policy, needed = model.policy, model.needed()
    layout = RouteLayout(model, needed, _names(policy, needed))
    years = Sheet(
        years_name(policy),
        f"{policy.contract.name}: year by year",
        f"The inputs and results are on the sheet {policy.sheet_name}. Each has a defined name.",
        [Beside(layout.tables())],
        key=policy.key,
        landscape=True,
        spans_pages=True,
    )
    return _front(model, layout), years


def years_name(policy: Policy) -> str:
    return f"Years {policy.number}"


def check_name(policy: Policy) -> str:
    return f"Check {policy.number}"


def rounding_warning(policy: Policy) -> str:
    contract = policy.contract
    years = contract.end if contract.kind == "term" else None
    return policy.mortality.table.rounding_warning(contract.rated_age, years)


def _names(policy: Policy, needed: Mapping[str, Quantity]) -> dict[str, str]:
    """Every single cell is named, and so is any column that the front sheet uses or reports."""
    on_the_front = (q for q in needed.values() if q.where in ("results", "conditions", "working"))
    used = set[str]().union(*(quantity.uses for quantity in on_the_front))
    return {
        key: f"{policy.key}_{key}"
        for key, quantity in needed.items()
        if not quantity.is_column or quantity.is_result or key in used
    }


def _front(model: ModelRoute, layout: RouteLayout) -> Sheet:
    policy = model.policy
    blocks: list[Block] = [Heading("Results"), Listing(layout.lines("results"), spans=_SPANS)]
    if conditions := layout.lines("conditions"):
        blocks.append(Listing(conditions, spans=_SPANS))
    if warning := rounding_warning(policy):
        blocks.append(Paragraph(warning, "paragraph warning", span=sum(_SPANS)))
    blocks += [
        Heading("Inputs: change any yellow cell"),
        _inputs(model),
        Heading("Working"),
        Listing(layout.lines("working"), spans=_SPANS),
        Heading("Terms: fixed when the workbook was built"),
        Listing(_numbers(model), spans=_SPANS),
        Listing(list(_words(policy)), spans=(1, 7)),
    ]
    return Sheet(
        policy.sheet_name,
        policy.contract.name,
        f"{notation.description(policy.contract)}. Each sum Σ is over the rows of the sheet "
        f"{years_name(policy)}.",
        [Beside({0: blocks, _CHARTS_COLUMN: charts(model)})],
        key=policy.key,
        tab="result",
        widths=_WIDTHS,
        landscape=True,
    )


def _inputs(model: ModelRoute) -> Listing:
    items = [
        replace(i, style=money_style(model.contract, i.style))
        for i, _ in model.typed.inputs.values()
    ]
    listing = input_listing(items)
    rows = [list(row[:-1]) for row in listing.rows]  # the last cell would give the defined name
    years = [year for _, year in model.typed.inputs.values()]
    if not any(years):
        return Listing(rows, listing.headings[:-1], spans=(1, 1, 1, 1, 1, 1, 2))
    for row, item, year in zip(rows, items, years, strict=True):
        key, meaning = f"{item.key}_from" if year else "", f"{item.label}: first policy year"
        row.append(Cell(year, "whole", key, meaning=meaning))
    return Listing(rows, (*listing.headings[:-1], "From year"))


def _numbers(model: ModelRoute) -> list[list[Cell]]:
    return [
        [
            Cell(label, "label"),
            Cell(value, "whole", key, f"{model.policy.key}_{key}", label),
            Cell(symbol or None, "notation"),
        ]
        for key, (label, value, symbol) in model.typed.terms.items()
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
        "Year by year, with the reserves": Link(years_name(policy)),
        "Its checks, by a second route": Link(check_name(policy)),
    }
    for label, link in links.items():
        yield [Cell(label, "label"), Cell(link)]
