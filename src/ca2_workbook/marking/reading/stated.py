"""The single numbers that an attempt states: its inputs, wherever it has typed them."""

import re
from collections.abc import Iterator, Sequence

from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.labels import percentages_in
from ca2_workbook.marking.reading.series import Series
from ca2_workbook.spreadsheets.formulas import tokens

Stated = dict[float, list[SheetCell]]
_MORE_THAN_0_OR_1 = re.compile(r"[^\w.$](?:[2-9.]|[01][\d.%])")


def stated_numbers(attempt: Attempt, series: Sequence[Series]) -> Stated:
    """Where each is stated: in a cell of its own first, then in a formula, then in words."""
    filled = (s for s in series if len(s.rows) > len(s.axis.ages) / 2)
    typed = (s for s in filled if not attempt.formula(s.cell(min(s.rows))))
    in_tables = {s.cell(age) for s in typed for age in s.rows}
    alone, in_formulas, in_words = [], [], []
    for name, sheet in attempt.sheets.items():
        for at, entry in sheet.values.items():
            if isinstance(entry, str):
                in_words += [(share, SheetCell(name, at)) for share in percentages_in(entry)]
            elif at not in sheet.formulas and (name, at) not in in_tables:
                alone.append((entry, SheetCell(name, at)))
        for at, formula in sheet.formulas.items():
            if "." in formula or "%" in formula:
                in_formulas += [
                    (number, SheetCell(name, at)) for number, _, _ in numbers_in(formula)
                ]
    stated: Stated = {}
    for number, cell in (*alone, *in_formulas, *in_words):
        stated.setdefault(round(number, 9), []).append(cell)
    return stated


def cells_stating(stated: Stated, value: float, is_rate: bool = False) -> list[SheetCell]:
    """Where an input is stated. An interest rate may be given as 1 + i, v or a percentage."""
    forms = (value, 1 + value, 1 / (1 + value), 100 * value) if is_rate else (value,)
    return [cell for form in forms for cell in stated.get(round(form, 9), [])]


def numbers_in(formula: str) -> Iterator[tuple[float, str, str]]:
    """The numbers typed in a formula, if any is not 0 or 1, with the characters either side."""
    if not _MORE_THAN_0_OR_1.search(formula):
        return
    found = [token for token in tokens(formula) if token.kind != "space"]
    texts = ["=", *(token.text for token in found), "", "", ""]
    for place, token in enumerate(found, start=1):
        if token.kind == "number":
            following = texts[place + 1 : place + 4]
            percent = 1 if following[0] == "%" else 2 * (following[:2] == ["/", "100"])
            number = float(token.text) / (100 if percent else 1)
            yield number, texts[place - 1][-1], following[percent][:1]
