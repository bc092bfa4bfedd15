"""A question's check sheet: its second route, and the comparison of that with the model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Column,
    Formula,
    Gap,
    Heading,
    Lines,
    Listing,
    Sheet,
    Table,
    flatten,
    needs_proof,
)
from ca2_workbook.layout.checks import CHECK_HEADINGS, Check, check_cells, count_check
from ca2_workbook.solving.solution import Solution

_GUTTER, _LIST_WIDTHS = 2.5, (46, 14, 10, 9)


def sheet(solution: Solution) -> Sheet:
    question, route = solution.question, solution.second_route
    stacks: dict[int, Sequence[Block]] = {}
    widths: list[float] = []
    for table in (_with_differences(solution, table) for table in route.tables):
        stacks[len(widths)] = [table]
        widths += [*(column.width for column in table.columns), _GUTTER]
    rows = [check_cells(check, n) for n, check in enumerate(checks_of(solution), start=1)]
    statuses = f"[check1..check{len(rows)}]"
    # Counted against a typed total, so that a blank fails and an inserted row does not.
    counts = _counts(
        ("Checks made", len(rows), "made"),
        ("Checks to review", Formula(f'COUNTIF({statuses},"REVIEW")'), "to_review"),
        ("Checks that fail", Formula(f'[made]-COUNTIF({statuses},"OK")-[to_review]'), "failed"),
    )
    verdict = Formula('IF([failed]=0,CHOOSE(1+([to_review]>0),"OK","REVIEW"),"FAIL")')
    status = [Cell("Status", "label"), Cell(verdict, "status", "status", meaning="Status")]
    lists: list[Block] = [Listing(rows, CHECK_HEADINGS), Listing([*counts.rows, status])]
    if route.figures:
        lists += [Heading("By the second route"), Lines(route.figures, has_notes=False)]
    lists += _fixed_terms(solution)
    if stacks:
        stacks[len(widths)] = [Gap(), *lists]
    return Sheet(
        question.tab("check"),
        f"{question.name}: checks",
        f"{question.label} again, from the typed cells alone. {route.method}"
        + " The checks are on the right." * bool(stacks),
        [Beside(stacks)] if stacks else lists,
        key=question.check_key,
        tab="check",
        widths=(*widths, *_LIST_WIDTHS),
        landscape=True,
        spans_pages=True,
    )


def checks_of(solution: Solution) -> list[Check]:
    """Raises CheckError if the second route leaves out a result."""
    return [*_of_the_model(solution), *_comparisons(solution), *solution.second_route.checks]


def _of_the_model(solution: Solution) -> Iterator[Check]:
    key = solution.question.key
    if inputs := [cells for cells in _by_listing(solution, "input") if cells]:
        statuses = (
            f"[{key}.{cells[0].key}_status..{key}.{cells[-1].key}_status]" for cells in inputs
        )
        faults = (f'COUNTIF({cells},"FAIL")' for cells in statuses)
        yield count_check("Every input is in range", "+".join(faults))
    if any(_by_listing(solution, "term")):
        yield count_check("Its fixed terms are as they were built", "ABS([terms]-[as_built])")
    for sheet in solution.model.sheets:
        tables = [f"[{key}.{t.columns[0].key}..{key}.{t.columns[-1].key}]" for t in sheet.tables]
        for first in range(0, len(tables), 2):  # a third would make the formula too long
            cells = ",".join(tables[first : first + 2])
            what = f"No {'further ' * bool(first)}table on the sheet {sheet.name} holds an error"
            yield count_check(what, f"1*ISERROR(SUM({cells}))")
    for result, figure in solution.headlines.items():
        differs = f"1*([overview.{key}_{result}]<>[{key}.{result}])"
        yield count_check(f"{figure.heading}: the Overview repeats it", differs)


def _comparisons(solution: Solution) -> Iterator[Check]:
    route, model = solution.second_route, solution.question.key
    figures = {figure.key for figure in route.figures}
    columns = {column.key for table in route.tables for column in table.columns}
    for key, one in solution.proved.items():
        what = f"{one.heading}: the routes agree"
        if key in columns:
            yield Check(
                what, f"MAX([{key}_difference:{'all' if one.closing is None else 'closed'}])"
            )
        elif key in figures:
            yield Check(what, _difference(solution, key, f"[{model}.{key}]", f"[{key}:cell]"))
        elif not one.values and key not in route.substituted:
            raise CheckError(
                f"{solution.question.label}: {one.heading} is not worked out by the second route, "
                "so nothing was written."
            )


def _can_be_words(result: Column) -> bool:
    return '"' in result.formula


def _difference(solution: Solution, key: str, model: str, own: str) -> str:
    """How far apart the routes are. If only one of them has words for a figure, it is an error."""
    least = solution.second_route.least.get(key, "[floor]")
    formula = f"ABS({model}-{own})/MAX(ABS({own}),{least})"
    return f"IF({model}={own},0,{formula})" if _can_be_words(solution.proved[key]) else formula


def _with_differences(solution: Solution, table: Table) -> Table:
    compared = (solution.proved[c.key] for c in table.columns if c.key in solution.proved)
    added = [column for result in compared for column in _comparison(solution, result)]
    first = [replace(column, group="Differences") for column in added[:1]]
    return replace(table, columns=[*table.columns, *first, *added[1:]])


def _comparison(solution: Solution, result: Column) -> Iterator[Column]:
    def column(ending: str, formula: str, unit: str, style: str, method: str) -> Column:
        closing = None if result.closing is None else Formula(formula)
        return Column(
            f"{result.key}_{ending}",
            result.heading,
            unit=unit,
            formula=formula,
            closing=closing,
            method=method,
            style=style,
        )

    model = f"[{solution.question.key}.{result.key}]"
    if _can_be_words(result):  # it is then read twice, and its sheet's name may be long
        style = " ".join(word for word in result.style.split() if not needs_proof(word))
        yield column("model", model, "in the model", style, "Fetched, to be compared.")
        model = f"[{result.key}_model]"
    method = "The model's figure less the one here, as a share of this one or of a floor."
    formula = _difference(solution, result.key, model, f"[{result.key}]")
    yield column("difference", formula, "difference", "difference", method)


def _by_listing(solution: Solution, role: str) -> Iterator[list[Cell]]:
    for sheet in solution.model.sheets:
        for listing in (block for block in flatten(sheet.blocks) if isinstance(block, Listing)):
            yield [cell for row in listing.rows for cell in row if cell.role == role]


def _fixed_terms(solution: Solution) -> list[Block]:
    """Both routes follow an age or a term that is typed over, but the tables' rows do not."""
    key, terms = solution.question.key, [cells for cells in _by_listing(solution, "term") if cells]
    ranges = ",".join(f"[{key}.{cells[0].key}..{key}.{cells[-1].key}]" for cells in terms)
    total = sum(c.content for cells in terms for c in cells if isinstance(c.content, int | float))
    now = ("Sum of the fixed terms and steps' years", Formula(f"SUM({ranges})"), "terms")
    return [_counts(now, ("That sum, as built", total, "as_built"))] if terms else []


def _counts(*lines: tuple[str, Formula | float, str]) -> Listing:
    return Listing(
        [[Cell(words, "label"), Cell(n, "whole", key, meaning=words)] for words, n, key in lines]
    )
