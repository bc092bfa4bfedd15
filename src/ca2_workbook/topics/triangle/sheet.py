"""A triangle's first sheet, and which others it has."""

from collections.abc import Iterator
from itertools import pairwise

from ca2_workbook.layout.blocks import Column, Formula, Link, Paragraph, Sheet
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import TypedCells, typed
from ca2_workbook.topics.topic import Model
from ca2_workbook.topics.triangle import bornhuetter, cash, chain, data, fit, mack, pattern
from ca2_workbook.topics.triangle.question import RunOff

_FEWEST_TO_JUDGE = 3  # pairs of neighbouring claims
_TOO_SMALL = (
    "there is no standard error, since Mack's rule needs two variances that each rest on at least "
    "two origins."
)


def model(triangle: RunOff) -> Model:
    others = dict(_other_sheets(triangle))
    method = "Chain ladder" + " with inflation" * triangle.has_inflation
    method += " and Bornhuetter-Ferguson" * bool(triangle.premiums)
    description = f"{method}: {len(triangle.origins)} origins by {triangle.last_age} periods"
    words: dict[str, str | Link] = {"Read from": triangle.source} if triangle.source else {}
    interest = InterestCells(triangle, triangle.interest) if triangle.interest else None
    first = first_sheet(
        _cells(triangle, interest),
        f"{description.replace(':', ', on').replace('Chain', 'the chain')}.",
        list(_results(triangle)),
        working={"Interest": interest.figures if interest else []},
        words=words | {label: Link(sheet.name) for label, sheet in others.items()},
        charts=pattern.charts(triangle),
        below_results=[Paragraph(_about_errors(triangle), "purpose", span=8)],
        warnings=[doubt[0].upper() + doubt[1:] for doubt in triangle.doubts],
    )
    lacking = {"errors": not (triangle.has_errors or triangle.is_adjusted)}
    return Model(
        description,
        [first, *others.values()],
        warnings=list(_warnings(triangle)),
        unlisted=["ultimates", "bf_ultimates"],
        empty=[
            key for key, lacks in (lacking | {"payments": not triangle.future}).items() if lacks
        ],
        rows_listed=(*range(11), -1),
        source=triangle.source,
    )


def _other_sheets(triangle: RunOff) -> Iterator[tuple[str, Sheet]]:
    if data.has_own_sheet(triangle):
        yield "The claims, as given", data.sheet(triangle)
    yield "The triangle, and each origin's reserve", chain.sheet(triangle)
    yield "The pattern of development", pattern.sheet(triangle)
    if triangle.premiums:
        yield "Bornhuetter-Ferguson, by origin", bornhuetter.sheet(triangle)
    if triangle.future:
        yield "Payments by calendar period", cash.sheet(triangle)
    yield "Actual against fitted", fit.sheet(triangle)
    if triangle.has_errors:
        yield "Mack's standard errors", mack.sheet(triangle)


def _cells(triangle: RunOff, interest: InterestCells | None) -> TypedCells:
    cells, labels = TypedCells(triangle), triangle.developments
    for k, factor in enumerate(triangle.selected, start=1):
        if factor is not None:
            cells.add(
                f"selected{k}", f"Factor from {labels[k - 1]} to {labels[k]}", factor, "factor"
            )
    for field, label, style, unit in (
        ("tail", "Tail factor", "factor", ""),
        ("past_inflation", "Past inflation", "percent", "a year"),
        ("future_inflation", "Future inflation", "percent", "a year"),
        ("loss_ratio", "Expected loss ratio", "percent", ""),
        ("paid_to_date", "Claims paid to date", "money", ""),
        ("paid_at", "Payments fall this far into a period", "percent", ""),
    ):
        if (value := getattr(triangle, field)) not in (None, ()):
            cells.add(field, label, value, style, unit=unit)
    if interest:
        interest.add_to(cells)
    cells.fix("origins", "Origins", len(triangle.origins))
    cells.fix("periods", "Periods of development", triangle.last_age)
    if triangle.frequency > 1 or interest or triangle.has_inflation:
        cells.fix("frequency", "Periods in a year", triangle.frequency)
    return cells


def _results(triangle: RunOff) -> Iterator[Column]:
    def total(key: str, heading: str, formula: str, method: str) -> Column:
        return Column(key, heading, formula=formula, method=method, style="money result")

    yield total("reserve", "Reserve", "[all_reserves]", "What is still to come, for all origins.")
    if triangle.has_errors:
        formula = f'IF(ISNUMBER([all_errors]),[all_errors],"{NOT_AVAILABLE}")'
        yield total("error", "Standard error", formula, "Of the total reserve, by Mack (1993).")
    elif not triangle.is_adjusted:
        method, style = "The triangle is too small.", "money result"
        yield Column("error", "Standard error", values=[NOT_AVAILABLE], method=method, style=style)
    if triangle.interest:
        method = "The present value of the future payments."
        yield total("discounted_reserve", "Discounted reserve", "SUM([present_value:all])", method)
    if not triangle.has_inflation:
        yield total("ultimate", "Ultimate claims", "[all_ultimates]", "The latest and the reserve.")
    if triangle.premiums:
        yield total(
            "bf_reserve", "BF reserve", "SUM([bf_reserves:all])", "By Bornhuetter-Ferguson."
        )
        method = "The latest and that reserve."
        yield total("bf_ultimate", "BF ultimate claims", "SUM([bf_ultimates:all])", method)
    if triangle.paid_to_date is not None:
        paid, method = typed(triangle, "paid_to_date"), "The ultimate claims less those paid."
        yield total("outstanding", "Outstanding claims", f"[ultimate]-{paid}", method)
        if triangle.premiums:
            yield total("bf_outstanding", "BF outstanding claims", f"[bf_ultimate]-{paid}", method)


def _about_errors(triangle: RunOff) -> str | Formula:
    if triangle.is_adjusted:
        return "Mack's standard errors are for the plain chain ladder, so none is given here."
    if not triangle.has_errors:
        return _TOO_SMALL.replace("there", "There")
    return Formula(
        'IF(ISNUMBER([error:cell]),"The last variance follows Mack\'s rule.",'
        '"Mack\'s errors need cumulative claims above 0.")'
    )


def _doubts_of_what_it_holds(triangle: RunOff) -> Iterator[str]:
    rises = [
        later - earlier
        for pair in pairwise(triangle.claims)
        for earlier, later in zip(*pair, strict=False)
    ]
    if len(rises) < _FEWEST_TO_JUDGE:
        return
    if triangle.is_cumulative and sum(rise < 0 for rise in rises) > 2 * len(rises) / 3:
        yield 'its rows mostly fall, as increments do. Should it be holds = "incremental"?'
    if not triangle.is_cumulative and min(rises) >= 0 < max(rises):
        yield 'its rows never fall, as in cumulative claims. Should it be holds = "cumulative"?'


def _warnings(triangle: RunOff) -> Iterator[str]:
    yield from triangle.doubts
    yield from _doubts_of_what_it_holds(triangle)
    if not triangle.future:
        yield 'no row is short, so nothing is projected: add a tail, or below_diagonal = "ignore".'
    if triangle.interest:
        yield from triangle.interest.quoted.warnings(len(triangle.future) / triangle.frequency)
    if not (triangle.has_errors or triangle.is_adjusted):
        yield _TOO_SMALL
    rows = zip(triangle.origins, triangle.cumulative_rows, strict=True)
    unfit = (
        f"origin {origin} has cumulative claims of {claims:,.15g} at development {development}"
        for origin, row in rows
        for k, (development, claims) in enumerate(zip(triangle.developments, row, strict=False), 1)
        if claims < 0 or (claims == 0 and k < len(row))
    )
    if triangle.has_errors and (first := next(unfit, "")):
        yield f"{first}. Mack's variance needs them above 0, so some errors are not available."
