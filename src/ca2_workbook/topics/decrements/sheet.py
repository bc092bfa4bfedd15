"""A question's sheets: its results, its table of lives and leavers, and its working by year."""

from collections.abc import Iterator

from ca2_workbook.layout.blocks import Chart, Column, Formula, Link, Sheet, Table, live
from ca2_workbook.topics.decrements.terms import INPUTS, Decrements
from ca2_workbook.topics.decrements.within_year import YearsPayments, rates_by_year
from ca2_workbook.topics.shared import cause_columns
from ca2_workbook.topics.shared.algebra import added
from ca2_workbook.topics.shared.cause_columns import MARKS
from ca2_workbook.topics.shared.causes import APPROXIMATIONS, cause_warnings
from ca2_workbook.topics.shared.first_sheet import first_sheet, named
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.policy_years import PolicyYears, add_inputs, labelled
from ca2_workbook.topics.shared.timing import CONTINUOUS, frequency_words
from ca2_workbook.topics.shared.typed_cells import TypedCells, typed
from ca2_workbook.topics.topic import Model

CHART_TITLES = (
    ("leavers_title", "Leavers chart", "Leavers in each year"),
    ("leavers_axis", "Its value axis", "Lives"),
    ("in_force_reserve_title", "Decrements' reserve chart", "Reserve for a life then in force"),
    ("in_force_reserve_axis", "Its value axis", live("Reserve ([currency])")),
)
_MOST_LINES = 5  # that a chart can tell apart


def model(question: Decrements) -> Model:
    years, causes = rates_by_year(question, is_check=False)
    _recursion(
        years,
        "survival",
        "In force",
        "ₜ(ap)ₓ",
        "[survival:previous]*[stay:previous]",
        "The chance of not having left by this duration.",
        "factor result",
    )
    results, working = list(_chances(question)), {}
    if question.interest:
        payments = YearsPayments(question, years, causes)
        _values(question, years, payments)
        results = [*_prices(question, payments), *results]
        factors = [*InterestCells(question, question.interest).figures, *_factors(payments)]
        working = {"Working": factors}
    years.name("weight", "benefits", "premiums", "expenses", "shares")
    years.name(*(f"cost{n}" for n in causes.causes))
    warnings = list(cause_warnings(question.causes, question.age, question.term))
    warnings += question.interest.quoted.warnings(question.term) if question.interest else []
    front = first_sheet(
        _cells(question),
        f"{_description(question)}. Each sum Σ is over the sheet {question.tab('years')}.",
        results,
        working=working,
        words=_words(question),
        charts=list(_charts(question)),
        warnings=[warning[0].upper() + warning[1:] for warning in warnings],
    )
    return Model(
        _description(question),
        [front, _lives_and_leavers(question), _years(question, years)],
        frequencies=_frequencies(question),
        select_tables=cause_columns.select_periods(question.causes),
        warnings=warnings,
        unlisted=_unlisted(question),
    )


def _recursion(
    years: PolicyYears, key: str, heading: str, symbol: str, formula: str, method: str, style: str
) -> None:
    """A column that starts from 1, and runs on to the closing row."""
    ends = {"opening": 1, "closing": Formula(formula), "names_closing": "result" in style}
    years.add(key, heading, symbol, formula, method, style=style, **ends)


def _chances(question: Decrements) -> Iterator[Column]:
    yield Column(
        "stays",
        "Chance of staying to the end",
        symbol="ₙ(ap)ₓ",
        formula="[survival:closing]",
        notation="Π (ap)",
        method="The chance of not leaving within the term.",
        style="factor result",
    )
    for n, cause in enumerate(question.causes, start=1):
        yield Column(
            f"leaves{n}",
            labelled("Chance in the term", cause.name),
            symbol=f"ₙ(aq){MARKS[n]}",
            formula=f"SUM([leavers{n}:all])/{typed(question, 'radix')}",
            notation=f"Σ (ad){MARKS[n]} / (al)ₓ",
            method="The chance of leaving this way within the term.",
            style="factor result",
        )


def _values(question: Decrements, years: PolicyYears, payments: YearsPayments) -> None:
    years.band = "Values and reserves"
    formula = "[weight:previous]*[v:previous]*[stay:previous]"
    method = "The value at the outset of 1 at this duration, if the life is then in force."
    _recursion(years, "weight", "Value of 1", "ₜE", formula, method, "factor")

    def reserve(key: str, heading: str, symbol: str, loss: str, last: str, **more: object) -> None:
        years.money(
            key,
            heading,
            symbol,
            f"([survival]>0)*({loss}+[v]*[stay]*[{key}:next])",
            "The year's outgo less its premiums, and then next year's reserve for those who stay.",
            closing=Formula(f"([survival]>0)*({last})"),
            names_closing=True,
            style="money result",
            **more,
        )

    loss, notation = "[benefits]-[net_premium]*[premiums]", "B − P Π + v (ap) ₜ₊₁V"
    reserve(
        "reserve", "Net premium reserve", "ₜV", loss, "[benefits]", notation=notation, opening=0
    )
    if question.has_gross_reserve:
        premium = years.given(question.inputs, "premium") or "[gross_premium]"
        outgo = added("[benefits]", payments.expenses, payments.shares and f"{premium}*[shares]")
        loss, notation = f"{outgo}-{premium}*[premiums]", "B + E + G F − G Π + v (ap) ₜ₊₁Vᵍ"
        reserve("gross_reserve", "Gross premium reserve", "ₜVᵍ", loss, outgo, notation=notation)


def _summed(key: str, heading: str, symbol: str, column: str, each: str, style: str) -> Column:
    formula = f"SUMPRODUCT([weight:all],[{column}:all])"
    if column in ("benefits", "expenses", "shares"):  # those that maturity can add to
        formula = f"SUMPRODUCT([weight:closed],[{column}:closed])"
    method = "Each year's value at its start, brought back to the outset."
    notation = f"Σ ₜE {each}"
    return Column(
        key, heading, symbol=symbol, formula=formula, notation=notation, method=method, style=style
    )


def _factors(payments: YearsPayments) -> Iterator[Column]:
    yield _summed("annuity", "Value of premiums of 1", "ä", "premiums", "Π", "factor")
    if payments.expenses:
        yield _summed("expenses_value", "Value of fixed expenses", "Ē", "expenses", "E", "money")
    if payments.shares:
        yield _summed("shares_value", "Value of their expenses", "F̄", "shares", "F", "factor")


def _prices(question: Decrements, payments: YearsPayments) -> Iterator[Column]:
    def price(key: str, heading: str, symbol: str, formula: str, notation: str, how: str) -> Column:
        return Column(
            key,
            heading,
            symbol=symbol,
            formula=formula,
            notation=notation,
            method=how,
            style="money result",
        )

    yield _summed("epv", "Expected present value", "A", "benefits", "B", "money result")
    is_single = question.premium_term == question.premium_frequency == 1
    period, method = "single" if is_single else "a year", "By the equivalence principle."
    yield price("net_premium", f"Net premium, {period}", "P", "[epv]/[annuity]", "A / ä", method)
    outgo, in_symbols = (
        ("([epv]+[expenses_value])", "(A + Ē)") if payments.expenses else ("[epv]", "A")
    )
    income, net = (
        ("([annuity]-[shares_value])", "(ä − F̄)") if payments.shares else ("[annuity]", "ä")
    )
    heading, method = f"Gross premium, {period}", "It pays for the benefits and any expenses."
    yield price("gross_premium", heading, "G", f"{outgo}/{income}", f"{in_symbols} / {net}", method)
    if "premium" in question.inputs:
        formula, method = f"{outgo}-[given_premium:cell]*{income}", "A profit is negative."
        notation = f"{in_symbols} − G′ {net}"
        yield price("expected_loss", "Expected loss", "E[L]", formula, notation, method)
    for n in payments.paying:
        heading = labelled("Value of its benefit", question.causes[n - 1].name)
        yield _summed(
            f"epv{n}", heading, f"A{MARKS[n]}", f"cost{n}", f"B{MARKS[n]}", "money result"
        )


def _cells(question: Decrements) -> TypedCells:
    cells = TypedCells(question)
    cells.fix("age", "Age at the outset", question.age, "x")
    cells.fix("term", "Term", question.term, "n")
    if question.premium_term < question.term:
        cells.fix("premium_term", "Years of premiums", question.premium_term, "h")
    if question.premium_frequency > 1:
        cells.fix("premium_frequency", "Premiums a year", question.premium_frequency, "m")
    if question.interest:
        InterestCells(question, question.interest).add_to(cells)
    cause_columns.add_causes(cells, question.causes)
    add_inputs(cells, INPUTS, question.inputs)
    return cells


def _words(question: Decrements) -> dict[str, str | Link]:
    words: dict[str, str | Link] = {"Within a year": APPROXIMATIONS[question.approximation]}
    if at_end := [cause.name for cause in question.causes if cause.at_end]:
        words["At the year's end"] = ", then ".join(at_end)
    if question.interest:
        at_once = question.is_paid_at_once
        words["Benefits paid"] = "On leaving" if at_once else "At the end of the year of leaving"
        often = frequency_words(question.premium_frequency).capitalize()
        words["Premiums"] = often + " in advance" * (question.premium_frequency != CONTINUOUS)
    return (
        words
        | cause_columns.table_links(question.causes)
        | {
            "Lives and leavers": Link(question.tab("table")),
            "Year by year": Link(question.tab("years")),
        }
    )


def _description(question: Decrements) -> str:
    names = ", ".join(cause.name for cause in question.causes)
    kind = "cover" if question.interest else "table"
    return f"{question.term}-year {kind} at age {question.age}: {names}"


def _lives_and_leavers(question: Decrements) -> Sheet:
    def to_the_end(
        key: str, heading: str, symbol: str, formula: str, method: str, style: str
    ) -> Column:
        return Column(
            key,
            heading,
            symbol=symbol,
            formula=formula,
            closing=Formula(formula),
            names_closing=True,
            method=method,
            style=style,
        )

    lives = f"{typed(question, 'radix')}*[survival]"
    columns = [
        to_the_end("table_age", "Age", "x", "[age]", "At the start of the year.", "whole"),
        to_the_end("lives", "Lives", "(al)ₓ", lives, "Those who reach this age.", "money result"),
        *(
            Column(
                f"leavers{n}",
                labelled("Leavers", cause.name),
                symbol=f"(ad){MARKS[n]}ₓ",
                formula=f"[lives]*[rate{n}]",
                notation=f"(al)ₓ (aq){MARKS[n]}",
                method="Those who leave this way before the next age.",
                style="money result",
                width=14,
            )
            for n, cause in enumerate(question.causes, start=1)
        ),
    ]
    note = "The closing row has those who are left at the end of the term."
    return Sheet(
        question.tab("table"),
        f"{question.name}: lives and leavers",
        "The multiple decrement table.",
        [Table(range(question.term), named(question, columns), note)],
        key=question.key,
        tab="result",
    )


def _years(question: Decrements, years: PolicyYears) -> Sheet:
    note = "The closing row is the end of the term."
    return Sheet(
        question.tab("years"),
        f"{question.name}: year by year",
        f"The inputs and results are on the sheet {question.tab()}. A prime marks other causes.",
        [Table(range(question.term), named(question, years.columns), note)],
        key=question.key,
        landscape=True,
        spans_pages=True,
    )


def _charts(question: Decrements) -> Iterator[Chart]:
    across = ("t", "Duration (years)")
    numbers = range(1, len(question.causes) + 1)
    paying = [n for n in numbers if question.causes[n - 1].pays]  # lapses would dwarf them
    leavers = [f"leavers{n}" for n in paying or numbers][:_MOST_LINES]
    words = "Line chart of the number who leave by each cause in each year."
    yield Chart("leavers_title", "leavers_axis", *across, leavers, words)
    if question.interest:
        reserves = ["reserve", *["gross_reserve"] * question.has_gross_reserve]
        words, points = "Line chart of each reserve at each duration.", question.term + 1
        titles = ("in_force_reserve_title", "in_force_reserve_axis")
        yield Chart(*titles, *across, reserves, words, points=points)


def _frequencies(question: Decrements) -> list[int]:
    """Those whose moments it reads from the Timing sheet."""
    during, frequency = sum(not c.at_end for c in question.causes), question.premium_frequency
    is_uniform = question.approximation != "constant_force" or not during
    integrates = (question.approximation == "udd" and during > 1) or (
        is_uniform and (frequency == CONTINUOUS or (question.is_paid_at_once and during > 0))
    )
    return [*[CONTINUOUS] * integrates, *[frequency] * (frequency > 1)]


def _unlisted(question: Decrements) -> list[str]:
    """A table alone is asked for its rates, and a policy for its prices."""
    kinds = ["leavers", *["rate", "independent", "leaves"] * bool(question.interest)]
    numbers = range(1, len(question.causes) + 1)
    return ["lives", "survival", *(f"{kind}{n}" for kind in kinds for n in numbers)]
