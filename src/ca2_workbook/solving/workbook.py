"""The contracts workbook, sheet by sheet."""

from collections.abc import Sequence

from ca2_workbook.files.progress import counted
from ca2_workbook.layout.blocks import Book, Sheet
from ca2_workbook.layout.checks import Check, count_check, review_check
from ca2_workbook.layout.checks_sheet import KindOfCheck, checks_sheet
from ca2_workbook.solving import about, audit_trail, overview, parameters
from ca2_workbook.solving.expected import recipe
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.topics.contract import check as contract_checks
from ca2_workbook.topics.contract import sheet as contract_sheets
from ca2_workbook.topics.contract.features import worked_out
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.model import ModelRoute
from ca2_workbook.topics.contract.routes.second import SecondRoute
from ca2_workbook.topics.shared import table_checks
from ca2_workbook.topics.shared import table_sheets as life_tables
from ca2_workbook.topics.shared import timing_sheet as timing


def contracts_book(portfolio: Portfolio) -> Book:
    policies = portfolio.policies
    selected = {policy.mortality.number for policy in policies if policy.contract.select}
    tables = [(mortality, life_tables.sheet(mortality)) for mortality in portfolio.tables]
    selects = [life_tables.select_sheet(m) for m in portfolio.tables if m.number in selected]
    frequencies = timing.in_use(policy.contract for policy in policies)
    timings = [timing.sheet(frequencies)] if frequencies else []
    tables_again = [table_checks.sheet(*pair) for pair in tables if not pair[0].is_constant]
    models, fronts, years, again = [], [], [], []
    for policy in counted("Setting out contract", policies):
        models.append(worked_out(ModelRoute(policy)))
        front, year_table = contract_sheets.sheets(models[-1])
        fronts.append(front)
        years.append(year_table)
        again.append(contract_checks.sheet(worked_out(SecondRoute(policy)), year_table))

    of_data = [
        *parameters.checks(portfolio),
        *(check for pair in tables for check in table_checks.of_data(*pair)),
        *(check for sheet in selects for check in table_checks.of_select_rates(sheet)),
        *timing.checks(frequencies),
    ]
    families = {
        "Contracts: year by year, and by the second route": [*years, *again],
        "Life tables": [*(sheet for _, sheet in tables), *selects, *tables_again],
        "Timing": timings,
    }
    described = [
        (overview.sheet(portfolio), "Every contract's results, a row each."),
        (parameters.sheet(portfolio), "The rate of interest, and the settings for the checks."),
        *((sheet, "The life table, with its factors.") for _, sheet in tables),
        *((sheet, "The select rates, by age at selection.") for sheet in selects),
        *((sheet, "When in the year each kind of payment falls.") for sheet in timings),
        *(
            entry
            for policy, front, year_table in zip(policies, fronts, years, strict=True)
            for entry in ((front, policy.contract.name), (year_table, "Its year-by-year table."))
        ),
        (_checks(portfolio, of_data), "Every check, with its worst difference and status."),
        *((sheet, "That table again, by a second route.") for sheet in tables_again),
        *((sheet, "That contract again, by a second route.") for sheet in again),
        (audit_trail.sheet(models, families), "Assumptions, and what every figure does."),
    ]
    contents = about.sheet(portfolio, [(sheet.name, words) for sheet, words in described])
    sheets = [contents, *(sheet for sheet, _ in described)]
    return Book(portfolio.title, sheets, "contracts", recipe(portfolio))


def _checks(portfolio: Portfolio, of_data: Sequence[Check]) -> Sheet:
    policies = portfolio.policies
    of_tables = (check for table in portfolio.tables for check in table_checks.of_accuracy(table))
    kinds = [
        KindOfCheck("Inputs and data", "Inputs are in range, and each life table is one.", of_data),
        KindOfCheck(
            "Accuracy",
            "Every result agrees with a second route from the typed cells.",
            [*of_tables, *map(_all_hold, policies)],
        ),
        KindOfCheck(
            "Reasonableness",
            "Every result has a value, and the end of a table moves none.",
            [*map(_none_to_review, policies)],
        ),
    ]
    return checks_sheet(kinds, "Each contract's checks are on its check sheet, and counted here.")


def _all_hold(policy: Policy) -> Check:
    key, what = contract_checks.key_of(policy), f"{policy.sheet_name}: all of its own checks hold"
    return count_check(what, f"[{key}.failed]", f"{key}.check1")


def _none_to_review(policy: Policy) -> Check:
    key, what = contract_checks.key_of(policy), f"{policy.sheet_name}: none of them asks for review"
    return review_check(what, f"[{key}.to_review]", f"{key}.check1", tolerance="")
