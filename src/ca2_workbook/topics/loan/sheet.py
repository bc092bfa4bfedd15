"""A loan's first sheet: its results, its inputs and its equation of value."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.common.parameters import row
from ca2_workbook.layout.blocks import Chart, Column, Link, live
from ca2_workbook.topics.loan import schedule
from ca2_workbook.topics.loan.question import CLEARED, ROUNDING_DIGITS, Loan
from ca2_workbook.topics.loan.schedule import rounded
from ca2_workbook.topics.shared import discounting, yields_sheet
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.payments import nominal_frequency
from ca2_workbook.topics.shared.timing import frequency_words
from ca2_workbook.topics.shared.typed_cells import MONEY_AXIS, TypedCells, fixed, typed
from ca2_workbook.topics.shared.working_sheet import working_sheet
from ca2_workbook.topics.topic import Model

SETTINGS = (
    row(
        "Loan that counts as repaid",
        CLEARED,
        "difference",
        "cleared",
        "A balance below this share of it.",
        "loan_cleared",
    ),
    row(
        "Decimals kept before rounding",
        ROUNDING_DIGITS,
        "whole",
        "rounding_digits",
        "So that an exact half rounds up.",
        "rounding_digits",
    ),
)
_LONGEST_USUAL_TERM = 50
CHART_TITLES = (
    ("balance_title", "Balance chart", "Balance after each payment"),
    ("split_title", "Payments chart", "Interest and capital in each payment"),
    ("loan_axis", "Their value axis", live("Amount ([currency])")),
)
_INPUTS = {
    "amount": ("Amount lent", "money", "L"),
    "payment": ("Payment", "money", "X"),
    "increase_amount": ("Each rise in the payment", "money", "D"),
    "increase_rate": ("Each rise in the payment", "percent", "g"),
    "residual": ("Residual, at the end of the term", "money", "R"),
    "fee": ("Fee, at the outset", "money", ""),
    "round_to": ("Round to the nearest", "general", ""),
}


def model(loan: Loan) -> Model:
    yields, rates = _yield_tables(loan), schedule.discounting(loan)
    tables = [schedule.table(loan), *rates.tables, *schedule.changes_table(loan)]
    words: dict[str, str | Link] = {
        "Paid": f"{frequency_words(loan.frequency)}, {_timing(loan)}".capitalize(),
        "Payment by payment": Link(loan.tab("rows")),
    }
    if yields:
        words["How the yield is found"] = Link(loan.tab("yield"))
    net = "The schedule starts from the amount less the fee, and runs at the APR."
    first = first_sheet(
        _typed_cells(loan),
        f"{_description(loan)}. Each sum Σ is over the rows of the sheet {loan.tab('rows')}.",
        _results(loan, yields),
        working={
            "Equation of value": [
                *_factors(loan),
                *(one for one in _solved(loan) if one.key == "exact"),
            ],
            "Interest": _rates(loan),
        },
        words=words,
        charts=[*_charts(loan), *([yields.chart] if yields else [])],
        warnings=[net] * (loan.fee is not None and not loan.interest),
    )
    purpose = "Each payment pays the interest since the last, and the rest of it repays capital."
    rows = working_sheet(loan, "rows", "schedule", purpose, [[table] for table in tables])
    m = loan.frequency
    return Model(
        _description(loan),
        [first, rows, *([yields.sheet] if yields else [])],
        symbol=_annuity(loan) * bool(loan.payments),
        warnings=list(_warnings(loan)),
        rows_listed=(1, m, 2 * m, 5 * m, -1) if loan.rows > 12 else (*range(1, 12), -1),
    )


def _warnings(loan: Loan) -> Iterator[str]:
    years = (loan.payments or 0) / loan.frequency
    if loan.frequency == 12 and years > _LONGEST_USUAL_TERM:
        yield f'its term is {years:g} years. If you meant months, write term = "{years:g} months".'
    yield from loan.interest.quoted.warnings(loan.rows / loan.frequency) if loan.interest else ()


def _timing(loan: Loan) -> str:
    return "in advance" if loan.in_advance else "in arrears"


def _description(loan: Loan) -> str:
    count = f"{loan.payments:,} " if loan.payments else ""
    often = frequency_words(loan.frequency)
    kind = f"{count}{often} payments" if often.endswith("ly") else f"{count}payments, {often},"
    extras = {
        "regular changes in the payment": loan.rises,
        "a residual": loan.has_residual,
        "a sinking fund": loan.has_sinking_fund,
        "changes on the way": loan.changes,
    }
    having = " and ".join(words for words, has in extras.items() if has)
    return f"A loan repaid by {kind} {_timing(loan)}" + f", with {having}" * bool(having)


def _typed_cells(loan: Loan) -> TypedCells:
    cells = TypedCells(loan)
    for field, (label, style, symbol) in _INPUTS.items():
        if (value := getattr(loan, field)) is not None:
            cells.add(
                field,
                "First payment" if field == "payment" and loan.rises else label,
                value,
                style,
                symbol,
            )
    cells.fix("frequency", "Payments a year", loan.frequency, "p")
    if loan.payments:
        cells.fix(
            "payments",
            "Number of payments" + " first agreed" * bool(loan.changes),
            loan.payments,
            "n",
        )
    if loan.rises:
        cells.fix("increase_every", "Payments between rises", loan.increase_every)
    if loan.interest:
        InterestCells(loan, loan.interest).add_to(cells)
    if loan.sinking_fund_rate is not None:
        label = "Rate earned by the sinking fund"
        discounting.add_rate(
            cells, "sinking_fund_rate", label, loan.sinking_fund_rate, loan.fund_compounding
        )
    changes = list(enumerate(loan.changes, start=1))
    for n, change in changes:
        cells.add(
            "lump_sum", f"Change {n}: lump sum", change.lump_sum, "money", within=f"changes{n}_"
        )
    for n, change in changes:
        cells.fix(f"after{n}", f"Change {n} comes after payment", change.after)
    for n, change in changes:
        cells.fix(
            f"last{n}",
            f"Change {n}: last payment" + " (0: until repaid)" * (not change.last),
            change.last,
        )
    for n, change in changes:
        if change.new_rate is not None:
            discounting.add_rate(
                cells,
                "new_rate",
                f"Change {n}: new rate",
                change.new_rate,
                change.compounding,
                f"changes{n}_",
            )
    if not loan.is_stepped:
        discounting.fix_nominal_frequency(cells, nominal_frequency(loan.frequency))
    return cells


def _annuity(loan: Loan, rising: bool = False) -> str:
    letter = "ä" if loan.in_advance else "a"
    return discounting.annuity_symbol(f"(I{letter})" if rising else letter, loan.payments)


def _result(
    key: str, heading: str, formula: str, method: str, notation: str = "", style: str = "money"
) -> Column:
    symbol = {"amount": "L", "payment": "X", "residual": "R"}.get(key, "") if notation else ""
    return Column(
        key,
        heading,
        symbol=symbol,
        formula=formula,
        notation=notation,
        method=method,
        style=f"{style} result",
    )


def _results(loan: Loan, yields: yields_sheet.YieldTables | None) -> list[Column]:
    m = fixed(loan, "frequency")
    count = (
        "SUMPRODUCT(1*([balance:earlier]>[cleared]*[amount]))"
        if loan.runs_until_repaid
        else "[k:last]"
    )
    the_yield = _result("yield", "Yield", "[i]", "The effective rate of interest.", style="rate")
    if yields:
        method = "The effective yearly rate at which the payments are worth the amount lent"
        method += ", less the fee: the APR." if loan.fee is not None else "."
        the_yield = replace(yields.figures[0], style="rate result", method=method)
    repaid = (
        "SUM([paid:all])"
        + "+SUM([lump:all])" * bool(loan.changes)
        + "+[residual]" * loan.has_residual
    )
    results = {
        **{one.key: one for one in _solved(loan) if one.key != "exact"},
        "term": _result(
            "term",
            "Term, in years",
            f"{count}/{m}",
            "The number of payments, over the number a year.",
            style="general",
        ),
        "interest_rate": the_yield,
    }
    others = [
        *(
            _result(
                key,
                f"Payment after change {n}",
                f"SUMPRODUCT(([k:all]={fixed(loan, f'after{n}')}+1)*[paid:all])",
                "The balance then, spread over the payments that remain.",
            )
            for key, n in loan.new_payments.items()
        ),
        *[
            _result(
                "first_year",
                "Paid in the first year",
                f"SUMPRODUCT(([k:all]<={m})*[paid:all])",
                "A year's payments together.",
            )
        ]
        * (loan.frequency > 1),
        _result(
            "last_payment",
            "Last payment",
            f"INDEX([paid:all],1+ROUND([term]*{m},0))" if loan.runs_until_repaid else "[paid:last]",
            "From the schedule.",
        ),
        _result(
            "total_interest",
            "Total interest",
            f"{repaid}-[balance:first]",
            "All that is repaid, less what was lent.",
        ),
    ]
    return [results.pop(loan.unknown), *results.values(), *others]


def _solved(loan: Loan) -> list[Column]:
    """The amount, the payment and any residual: as given, or from the equation of value."""
    headings = {
        "amount": "Amount lent",
        "payment": "First payment" if loan.rises else "Each payment",
    }
    headings |= {"residual": "Residual"} if loan.has_residual else {}
    solved = {
        key: _result(key, heading, typed(loan, key), "As given.")
        for key, heading in headings.items()
    }
    if loan.unknown not in solved:
        return list(solved.values())
    a, more, notation = _annuity(loan), [], []
    if loan.increase_amount is not None:
        more.append(f"{typed(loan, 'increase_amount')}*([rising]-[annuity])")
        notation.append(f"D ({_annuity(loan, rising=True)} − {a})")
    if loan.residual is not None:
        more.append("[residual]*[end_discount]")
        notation.append("R vⁿ")
    less, less_words = (
        "".join(f"-{term}" for term in more),
        "".join(f" − {term}" for term in notation),
    )
    formula, relation = {
        "amount": ("+".join(["[payment]*[annuity]", *more]), " + ".join([f"X {a}", *notation])),
        "payment": (f"([amount]{less})/[annuity]", f"(L{less_words}) / {a}")
        if more
        else ("[amount]/[annuity]", f"L / {a}"),
        "residual": (
            f"([amount]-[payment]*[annuity]{less})/[end_discount]",
            f"(L − X {a}{less_words}) / vⁿ",
        ),
    }[loan.unknown]
    if loan.has_sinking_fund:
        is_payment = loan.unknown == "payment"
        formula = f"[{'amount]*' if is_payment else 'payment]/'}([j]+1/[accumulation])"
        relation = (
            "L" if is_payment else "X /"
        ) + f" (j + 1 / {discounting.annuity_symbol('s', loan.payments)})"
    solved[loan.unknown] = _result(
        loan.unknown, headings[loan.unknown], formula, "From the equation of value.", relation
    )
    if loan.round_to and loan.unknown != "amount":
        exact = replace(solved[loan.unknown], key="exact", heading="Before rounding", style="lives")
        solved[loan.unknown] = _result(
            loan.unknown,
            headings[loan.unknown],
            rounded(loan, "[exact]"),
            "From the equation of value, rounded.",
        )
        solved["exact"] = exact
    return list(solved.values())


def _factors(loan: Loan) -> list[Column]:
    if not loan.payments:
        return []
    n, a = fixed(loan, "payments"), _annuity(loan)

    def factor(key: str, heading: str, symbol: str, formula: str, notation: str) -> Column:
        method = "For payments of 1, with each period as the unit of time."
        return Column(
            key, heading, symbol=symbol, formula=formula, notation=notation, method=method
        )

    if loan.has_sinking_fund:
        formula = "SUMPRODUCT(([k:all]>0)*(1+[fund_j])^([k:all]-1))"
        s = discounting.annuity_symbol("s", loan.payments)
        return [factor("accumulation", "Accumulation in the fund", s, formula, "Σ (1 + j′)ᵏ⁻¹")]
    if loan.changes:
        return [factor("annuity", "Annuity, as first agreed", a, f"PV([j],{n},-1)", "(1 − vⁿ) / j")]
    level = "Σ v(t)" if loan.is_stepped else "Σ vᵏ⁻¹" if loan.in_advance else "Σ vᵏ, at the rate j"
    factors = [factor("annuity", "Annuity", a, "SUMPRODUCT(([k:all]>0)*[discount:all])", level)]
    if loan.increase_rate is not None:
        factors = [
            factor(
                "annuity",
                "Annuity, with its rises",
                a,
                "SUMPRODUCT([pattern:all]*[discount:all])",
                "Σ (1 + g)ʳ v(t)",
            )
        ]
    elif loan.rises:
        formula = "[annuity]+SUMPRODUCT([rises:all]*[discount:all])"
        factors.append(
            factor(
                "rising",
                "Increasing annuity",
                _annuity(loan, rising=True),
                formula,
                "Σ (r + 1) v(t)",
            )
        )
    if loan.has_residual:
        last_rate = (
            f"(1+[rate_then:last])^(1/{fixed(loan, 'frequency')})" if loan.is_stepped else "(1+[j])"
        )
        if loan.in_advance:
            factors.append(
                factor("last_growth", "Accumulation over the last period", "1 + j", last_rate, "")
            )
        formula = "[discount:last]" + "/[last_growth:cell]" * loan.in_advance
        factors.append(factor("end_discount", "Discount to the end of the term", "vⁿ", formula, ""))
        if loan.round_to:
            formula = rounded(loan, "[residual:cell]" + "/[last_growth:cell]" * loan.in_advance)
            factors.append(
                Column(
                    "left",
                    "Left after the last payment",
                    formula=formula,
                    method="It grows to the residual.",
                    style="money",
                )
            )
    return factors


def _rates(loan: Loan) -> list[Column]:
    m = fixed(loan, "frequency")
    figures = schedule.discounting(loan).figures
    if loan.is_stepped:
        return figures
    if not loan.interest:
        figures = [replace(figures[0], formula="[yield]", method="The yield.")]

    def per_period(key: str, heading: str, symbol: str, rate: str) -> Column:
        formula = f"(1+{rate})^(1/{m})-1"
        return Column(
            key,
            heading,
            symbol=symbol,
            formula=formula,
            notation="(1 + i)^(1/p) − 1",
            method="From one payment to the next.",
            style="rate",
        )

    figures.append(per_period("j", "Rate for a period", "j", "[i]"))
    if loan.interest and loan.interest.compounding == (loan.frequency,):
        quoted = "i⁽ᵖ⁾ / p" if loan.frequency > 1 else "i"
        figures[-1] = replace(
            figures[-1], formula=f"{typed(loan, 'interest_rate')}/{m}", notation=quoted
        )
    if loan.has_sinking_fund:
        rate = discounting.effective_rate(loan, "sinking_fund_rate", loan.fund_compounding)
        figures.append(per_period("fund_j", "The fund's rate for a period", "j′", rate))
    for n, change in enumerate(loan.changes, start=1):
        rate = discounting.effective_rate(loan, f"changes{n}_new_rate", change.compounding)
        new = per_period(f"j{n}", f"Rate for a period after change {n}", "j", rate)
        figures.append(
            new
            if change.new_rate is not None
            else replace(
                new, formula=f"[{figures[-1].key}]", notation="", symbol="", method="As before."
            )
        )
    return [*figures, *discounting.equivalents(loan, "[i]")]


def _valuation(loan: Loan) -> list[Column]:
    """The lender's flows at a trial rate. If the rate is unknown, so are the payments as made."""
    paid, end = (
        "paid" if loan.interest else "due",
        f"{fixed(loan, 'payments')}/{fixed(loan, 'frequency')}",
    )
    received = f"[{paid}:all]" if not loan.changes else f"([{paid}:all]+[lump:all])"
    residual = typed(loan, "residual") if loan.residual is not None else "[residual]"
    lent = typed(loan, "amount") if loan.amount else "[amount]"
    return [
        yields_sheet.money(
            "in",
            f"SUMPRODUCT({received}*[trial_v]^[t:all])"
            + f"+{residual}*[trial_v]^({end})" * loan.has_residual,
        ),
        yields_sheet.money("out", lent + f"-{typed(loan, 'fee')}" * (loan.fee is not None)),
    ]


def _yield_tables(loan: Loan) -> yields_sheet.YieldTables | None:
    if not loan.search:
        return None
    return yields_sheet.YieldTables(loan, loan.search, _valuation(loan), is_listed=False)


def _charts(loan: Loan) -> list[Chart]:
    def by_payment(title: str, series: list[str], words: str) -> Chart:
        return Chart(
            title, "loan_axis", "k", "Payment number", series, f"Line chart of {words}.", MONEY_AXIS
        )

    return [
        by_payment("balance_title", ["balance"], "the balance just after each payment"),
        replace(
            by_payment(
                "split_title",
                ["interest", "capital"],
                "the interest and the capital in each payment",
            ),
            first=1,
        ),
    ]
