"""What the terminal says of the solved questions, to a person and to a script."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ca2_workbook.layout.blocks import Column, Table, is_result
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.sizing import decimals
from ca2_workbook.layout.theme import theme
from ca2_workbook.solving.check_sheet import checks_of
from ca2_workbook.solving.solution import Solution
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.spreadsheets.values import Value

_MOST_LISTED = 20  # of each topic
_SHORT, _OF_A_LONG_COLUMN = 12, (0, 1, 2, 5, 10, 20)  # rows
_NAME_WIDTH, _FIGURE_WIDTH = 32, 14
_ABRIDGED = " *"
_FOOTNOTE = "* Some rows only. The workbook has them all, and so has --json."


def headlines(solutions: Sequence[Solution], plan: Plan, results: Calculated) -> str:
    tables = []
    for topic, group in groupby(solutions, lambda solution: solution.topic):
        own = list(group)
        lines = [_line(f"{topic.title:<{_NAME_WIDTH + 4}}", list(topic.headlines.values()))]
        for solution in own[:_MOST_LISTED]:
            lines += _listed(solution, plan, results)
        if more := len(own[_MOST_LISTED:]):
            lines.append(f"    and {more} more")
        tables.append("\n".join(lines))
    is_abridged = any(f"{_ABRIDGED}\n" in f"{table}\n" for table in tables)
    return "\n\n".join(tables + [_FOOTNOTE] * is_abridged)


def _line(start: str, figures: Sequence[str]) -> str:
    return start + "".join(f" {figure:>{_FIGURE_WIDTH}}" for figure in figures)


def _listed(solution: Solution, plan: Plan, results: Calculated) -> Iterator[str]:
    question, shown = solution.question, solution.headlines
    figures = [
        _spelt(results.value(f"{question.key}.{key}"), shown[key]) if key in shown else ""
        for key in solution.topic.headlines
    ]
    yield _line(
        f"{question.identity.number:>3} {question.name:<{_NAME_WIDTH}.{_NAME_WIDTH}}", figures
    )
    yield from [f"      Read from {solution.model.source}"] * bool(solution.model.source)
    tables = [table for sheet in solution.model.sheets for table in sheet.tables]
    for key, result in solution.results.items():
        if key in shown or key in solution.model.unlisted:
            continue
        cells = results.read(plan.places[f"{question.key}.{key}"].named_area)
        if table := next((table for table in tables if result in table.columns), None):
            rows = _rows_listed(solution, table, results, len(cells))
            some = [f"{_row(table, result, row)}: {_spelt(cells[row], result)}" for row in rows]
            is_abridged = bool(set(range(1, len(cells))) - set(rows))
            listed = ";  ".join(some) + _ABRIDGED * is_abridged
            index = str(table.columns[0].heading).lower()
            yield from [f"      {result.heading} at {index} {listed}"] * bool(some)
        else:
            yield _line(f"      {result.heading!s:<{_NAME_WIDTH - 2}}", [_spelt(cells[0], result)])


def _rows_listed(solution: Solution, table: Table, results: Calculated, count: int) -> list[int]:
    wanted = solution.model.rows_listed or (range(count) if count <= _SHORT else _OF_A_LONG_COLUMN)
    last = count - 1
    if -1 in wanted:  # a loan's schedule may end in spare rows of zeros
        keys = (f"{solution.question.key}.{c.key}" for c in table.columns if is_result(c.style))
        rows = zip(*(results.read(results.areas[key]) for key in keys), strict=False)
        last = max((n for n, row in enumerate(rows) if any(row)), default=last)
    return sorted({last if row < 0 else row for row in wanted if row <= last})


def _row(table: Table, result: Column, row: int) -> str:
    """A column with no closing row is of whole years, and not of the moments between them."""
    has_years = any(column.key == "policy_year" for column in table.columns)
    index, labels = table.index.start + row, table.columns[0].values
    if row < len(labels) and isinstance(labels[row], str):
        return str(labels[row])
    return (
        f"{index} (policy year {index + 1})" if has_years and result.closing is None else f"{index}"
    )


def _spelt(value: Value, figure: Column) -> str:
    """To the places that its cell shows."""
    if not isinstance(value, float):
        return str(value)
    if "yes" in figure.style.split():
        return "yes" if value else "no"
    if "%" in theme().properties(figure.style).get("num_format", ""):
        return f"{value:z.4%}"
    places = decimals(figure.style)
    return f"{value:z,.10g}" if places is None else f"{value:z,.{places}f}"


def named_results(
    solutions: Sequence[Solution], plan: Plan, results: Calculated
) -> dict[str, Value | list[Value]]:
    """Each result by its defined name: a figure, words, or a list from the outset."""
    shared = [k for k in ("interest_rate", "checks_failed", "checks_to_review") if k in plan.places]
    places = {plan.places[key].name: plan.places[key] for key in shared}
    # A result that was given is a copy of its input cell, which has the name.
    for solution in solutions:
        own = solution.question.key
        places |= {f"{own}_{key}": plan.places[f"{own}.{key}"] for key in solution.results}
    named: dict[str, Value | list[Value]] = {}
    for name, place in places.items():
        cells = results.read(place.named_area)
        named[name] = cells[0] if place.first_index is None else cells
    named |= {f"{s.question.key}_{key}": [] for s in solutions for key in s.model.empty}
    return named


def warnings(solution: Solution, results: Calculated) -> Iterator[str]:
    question, sentences = solution.question, list(solution.model.warnings)
    if results.value(f"{question.check_key}.to_review"):
        sentences += [
            check.warning or f'this check asks for review: "{check.what}".'
            for number, check in enumerate(checks_of(solution), start=1)
            if results.value(f"{question.check_key}.check{number}") == "REVIEW"
        ]
    name = f' ("{question.name[:60]}")' * (question.name != question.label)
    return (f"{question.label}{name}: {sentence}" for sentence in sentences)
