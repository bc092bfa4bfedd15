"""The workbook for a file of questions, sheet by sheet."""

from collections.abc import Sequence

from ca2_workbook.common.about import about_sheet, statements
from ca2_workbook.layout.blocks import Book, Sheet
from ca2_workbook.layout.checks import Check, count_check, review_check
from ca2_workbook.layout.checks_sheet import KindOfCheck, checks_sheet
from ca2_workbook.solving import audit_trail, check_sheet, overview, parameters
from ca2_workbook.solving.questions_file import QuestionsFile
from ca2_workbook.solving.recipe import recipe
from ca2_workbook.solving.solution import Solution
from ca2_workbook.tables.built_in import provenance
from ca2_workbook.topics.shared import table_checks, table_sheets, timing_sheet


def questions_book(file: QuestionsFile, solutions: Sequence[Solution]) -> Book:
    tables = [(mortality, table_sheets.sheet(mortality)) for mortality in file.tables]
    selected = {number for solution in solutions for number in solution.model.select_tables}
    selects = [table_sheets.select_sheet(m) for m in file.tables if m.number in selected]
    tables_again = [table_checks.sheet(*pair) for pair in tables if not pair[0].is_constant]
    frequencies = sorted({each for solution in solutions for each in solution.model.frequencies})
    timings = [timing_sheet.sheet(frequencies)] if frequencies else []
    again = list(map(check_sheet.sheet, solutions))
    of_data = [
        *(parameters.checks(file.interest) if file.interest else ()),
        *(check for pair in tables for check in table_checks.of_data(*pair)),
        *(check for sheet in selects for check in table_checks.of_select_rates(sheet)),
        *timing_sheet.checks(frequencies),
    ]
    life_tables = [*(sheet for _, sheet in tables), *selects, *tables_again]
    trail = audit_trail.sheet(solutions, again, {"Life tables": life_tables, "Timing": timings})
    described = [
        (overview.sheet(solutions), "Every question's results, a row each."),
        (
            parameters.sheet(file, solutions),
            "What the questions share, and the settings for the checks.",
        ),
        *((sheet, f"{of.table.name[:50]}, with its factors.") for of, sheet in tables),
        *((sheet, "The select rates, by age at selection.") for sheet in selects),
        *((sheet, "When in the year each kind of payment falls.") for sheet in timings),
        *(pair for solution in solutions for pair in _described(solution)),
        (_checks(file, solutions, of_data), "Every check, with its worst difference and status."),
        *((sheet, "That table again, by a second route.") for sheet in tables_again),
        *((sheet, "That question again, by a second route.") for sheet in again),
        (trail, "Assumptions, and what every figure does."),
    ]
    sources = [
        block
        for mortality in file.tables
        for block in statements(table_sheets.sheet_name(mortality), provenance(mortality.table))
    ]
    contents = [(sheet.name, words) for sheet, words in described]
    about = about_sheet(file.title, audit_trail.PURPOSE, contents, sources=sources)
    sheets = [about, *(sheet for sheet, _ in described)]
    return Book(file.title, sheets, "questions", recipe(file.tables, solutions))


def _described(solution: Solution) -> list[tuple[Sheet, str]]:
    first, *others = solution.model.sheets
    name = f"{solution.question.name}: "
    parts = (str(sheet.title).removeprefix(name) for sheet in others)
    words = [solution.model.description, *(part[:1].upper() + part[1:] for part in parts)]
    return list(zip((first, *others), (text.rstrip(".") + "." for text in words), strict=True))


def _checks(file: QuestionsFile, solutions: Sequence[Solution], of_data: Sequence[Check]) -> Sheet:
    of_accuracy = [check for table in file.tables for check in table_checks.of_accuracy(table)]
    to_review = []
    for question in (solution.question for solution in solutions):
        key, first = question.check_key, f"{question.check_key}.check1"
        what = f"{question.label}: all of its own checks hold"
        of_accuracy.append(count_check(what, f"[{key}.failed]", first))
        what = f"{question.label}: none of them asks for review"
        to_review.append(review_check(what, f"[{key}.to_review]", first, tolerance=""))
    kinds = [
        KindOfCheck(
            "Inputs and data", "Inputs are in range, and each life table is valid.", of_data
        ),
        KindOfCheck(
            "Accuracy", "Every result agrees with a second route from the typed cells.", of_accuracy
        ),
        KindOfCheck("Reasonableness", "Every result has a value that can be relied on.", to_review),
    ]
    return checks_sheet(kinds, "Each question's checks are on its check sheet, and counted here.")
