"""A profit test's sheets: its results, the table year by year, and the search for its yields."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Chart, Column, Formula, Link, Sheet, Table, live
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.profit_test import trials, wording
from ca2_workbook.topics.profit_test.basis import ExpectedBasis
from ca2_workbook.topics.profit_test.cash_flows import ProfitColumns
from ca2_workbook.topics.profit_test.terms import INPUTS, ProfitTest
from ca2_workbook.topics.shared import cause_columns
from ca2_workbook.topics.shared.algebra import product_of_given
from ca2_workbook.topics.shared.first_sheet import first_sheet, named
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.policy_years import add_inputs
from ca2_workbook.topics.shared.timing import CONTINUOUS
from ca2_workbook.topics.shared.typed_cells import TypedCells
from ca2_workbook.topics.shared.yields_sheet import YieldTables, valuing
from ca2_workbook.topics.topic import Model

CHART_TITLES = (
    ("signature_title", "Profit chart", "Profit signature"),
    ("signature_axis", "Its value axis", live("Profit per policy sold ([currency])")),
)
_SIGNATURE = Chart(
    "signature_title",
    "signature_axis",
    "t",
    "Year",
    ["signature"],
    "Bar chart of the expected profit in each year, for each policy sold.",
    kind="bars",
)


def model(test: ProfitTest) -> Model:
    basis = ExpectedBasis(test, is_check=False)
    premium = "[premium]" if test.trials else basis.given("premium")
    _profits(basis, ProfitColumns(basis, premium))
    yields = YieldTables(test, test.search, _signature_valued(), is_charted=test.search.count > 1)
    warnings, causes = list(wording.warnings(test)), (*test.every_cause, *test.reserve_life)
    links = {"Year by year": Link(test.tab("years")), "Finding the yield": Link(test.tab("yield"))}
    front = first_sheet(
        _cells(test),
        f"{wording.description(test)}. Each sum Σ is over the sheet {test.tab('years')}.",
        list(_results(test, premium, yields)),
        working={
            "Working": list(_working(test, premium)),
            "Finding the premium": trials.trial_figures(test.trials),
        },
        words={**wording.conventions(test), **cause_columns.table_links(causes), **links},
        charts=[_SIGNATURE, *[yields.chart] * yields.is_charted],
        warnings=[warning[0].upper() + warning[1:] for warning in warnings],
    )
    competing = sum(not cause.at_end for cause in test.every_cause) > 1
    return Model(
        wording.description(test),
        [front, _years(basis), yields.sheet],
        frequencies=[CONTINUOUS] * (competing and test.approximation == "udd"),
        select_tables=cause_columns.select_periods(causes),
        warnings=warnings,
        unlisted=["yields"] * (test.search.count == 1),
        empty=["yields"] * (not test.search.count),
        rows_listed=(*range(11), -1),
    )


def _signature_valued() -> list[Column]:
    """For the search. If every profit is nil, 1 stands in for them, and no rate is a yield."""
    money_in, money_out = valuing("t", "signature")
    return [replace(money_in, formula=f"{money_in.formula}+[all_nil]"), money_out]


def _profits(basis: ExpectedBasis, flows: ProfitColumns) -> None:
    years, profit = basis.years, flows.profit
    years.band = "Profit"
    years.money(
        "vector",
        "Profit vector",
        "Prₜ",
        f"IF(ABS({profit})>[rounding]*[largest],{profit},0)",
        "For each policy in force at the start of the year. Rounding error is taken as nil.",
        opening=flows.opening,
        style="money result",
    )
    years.money(
        "signature",
        "Profit signature",
        "Πₜ",
        "[vector]*[in_force]",
        "For each policy sold.",
        notation="Prₜ ₜ₋₁(ap)",
        opening=Formula("[vector]"),
        style="money result",
    )
    years.band = "At the risk discount rate"
    formula = f"[discount:previous]/(1+{basis.risk_rate})"
    method = "From the year's end to the outset."
    years.add("discount", "Discount factor", "vᵗ", formula, method, opening=1)
    formula, method = "[signature]*[discount]", "Of the year's profit."
    years.money("value", "Present value", "Πₜ vᵗ", formula, method, rows=None)
    formula, method = "[so_far:previous]+[value]", "The net present value, to the year's end."
    years.money("so_far", "Value so far", "NPV(t)", formula, method, opening=flows.opening)
    formula, method = "1*([so_far]>=-[tolerance]*[largest])", "Yes, if that is not a loss."
    years.add("repaid", "Paid back?", "", formula, method, opening=0, style="yes")
    if basis.test.has_premium:
        formula = product_of_given(basis.due, "[in_force]*[discount:previous]")
        method = "The expected present value of the year's premium, for a premium of 1."
        years.add("paid", "Premium of 1", "πₜ", formula, method, notation="ₜ₋₁(ap) vᵗ⁻¹")
    years.name("t", "cash_flow", "value", "repaid", "paid")


def _results(test: ProfitTest, premium: str, yields: YieldTables) -> Iterator[Column]:
    def result(
        key: str, heading: str, formula: str, relation: str, method: str, style: str
    ) -> Column:
        return Column(
            key, heading, formula=formula, notation=relation, method=method, style=f"{style} result"
        )

    if test.trials:
        formula, notation = trials.next_trial(test.trials)
        method = "The least that gives the margin wanted."
        yield result("premium", "Premium for that margin", formula, notation, method, "money")
    elif premium:
        yield result("premium", "Premium", premium, "", "As typed.", "money")
    method = "The profit signature, discounted at the risk discount rate."
    yield result("npv", "Net present value", "SUM([value:all])", "NPV = Σ Πₜ vᵗ", method, "money")
    if premium:
        formula, method = f"[npv]/({premium}*[annuity_value])", "Over the premiums' expected value."
        yield result("margin", "Profit margin", formula, "NPV / (P ä)", method, "rate")
    for figure in yields.figures:
        is_alone = figure.key == "yield"
        figure = replace(figure, notation="An internal rate of return: Σ Πₜ vᵗ = 0")
        yield replace(figure, style="rate result") if is_alone else figure
    formula = f'IF(MAX([repaid:all])>0,MATCH(1,[repaid:all],0)-1,"{NOT_AVAILABLE}")'
    method = "The discounted payback period. It is not available if the loss is never repaid."
    yield result(
        "payback", "Payback year", formula, "The first t, if any, with NPV(t) ≥ 0", method, "whole"
    )
    if test.has_net_reserves:
        formula = "[cover:first]/[to_pay:first]"
        method = "By equivalence, on the basis for reserves."
        yield result(
            "net_premium",
            "Net premium for the reserves",
            formula,
            "A / ä, on their own basis",
            method,
            "money",
        )


def _working(test: ProfitTest, premium: str) -> Iterator[Column]:
    if test.interest:
        yield from InterestCells(test, test.interest).figures
    if premium:
        yield Column(
            "annuity_value",
            "Value of premiums of 1",
            symbol="ä",
            formula="SUM([paid:all])",
            notation="Σ πₜ",
            method="Their expected present value, at the risk discount rate.",
        )
    formula = f"MAX({premium or 0},MAX([cash_flow:all]),-MIN([cash_flow:all]))"
    method = "Rounding error is judged by this."
    yield Column("largest", "Largest cash flow", formula=formula, method=method, style="money")
    formula, method = "(MAX([signature:all])=0)*(MIN([signature:all])=0)", "If so, it has no yield."
    yield Column("all_nil", "Is every profit nil?", formula=formula, method=method, style="yes")


def _cells(test: ProfitTest) -> TypedCells:
    cells = TypedCells(test)
    cells.fix("age", "Age at entry", test.age, "x")
    cells.fix("term", "Term", test.term, "n")
    if test.premium_term < test.term:
        cells.fix("premium_term", "Years of premiums", test.premium_term)
    if test.has("expense_inflation"):
        cells.fix("inflation_from", "Expenses are typed as in year", test.inflation_from)
    if test.interest:
        InterestCells(test, test.interest).add_to(cells)
    cause_columns.add_causes(cells, (*test.every_cause, *test.reserve_life))
    add_inputs(cells, INPUTS, test.inputs)
    return cells


def _years(basis: ExpectedBasis) -> Sheet:
    test = basis.test
    columns = [*named(test, basis.years.columns), *trials.trial_columns(basis)]
    looks_ahead = test.is_zeroised or test.has_net_reserves
    note = "After the term, nothing is left to reserve for." * looks_ahead
    return Sheet(
        test.tab("years"),
        f"{test.name}: year by year",
        "Cash flows are for each policy in force at the start of the year. The inputs and results "
        f"are on the sheet {test.tab()}.",
        [Table(range(test.term + 1), columns, note)],
        key=test.key,
        landscape=True,
        spans_pages=True,
    )
