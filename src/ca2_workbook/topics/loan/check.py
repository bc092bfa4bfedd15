"""A loan again: valued backward from its last payment, and then run forward by accumulation."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import Check, review_check
from ca2_workbook.topics.loan.question import Loan
from ca2_workbook.topics.loan.schedule import changes_table, discounting, rounded
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.discounting import EQUIVALENTS, effective_rate, equivalents_again
from ca2_workbook.topics.shared.typed_cells import fixed, typed
from ca2_workbook.topics.topic import SecondRoute

_METHOD = (
    "Its payments are valued backward from the last, by the force of interest. Its balance is then "
    "carried forward, and each payment is split by the fall in the balance."
)


def second_route(loan: Loan) -> SecondRoute:
    rows, rates = range(loan.rows + 1), discounting(loan)
    columns = [*_valued(loan), *_carried(loan)]
    tables = [
        Table(rows, columns, "The closing row is past the last payment."),
        *rates.tables_again,
        *changes_table(loan),
    ]
    checks, substituted = list(_checks(loan)), list[str]()
    if loan.search:
        more_tables, more_checks, substituted = yields_sheet.substitution(
            loan, loan.search, _valuation(loan)
        )
        tables, checks = tables + more_tables, checks + more_checks
    of_money = (
        "balance",
        "interest",
        "capital",
        "fund",
        "last_payment",
        "total_interest",
        "first_year",
        "residual",
    )
    least = dict.fromkeys((*of_money, *loan.new_payments), "[floor]*[size]")
    least |= dict.fromkeys(("yield", *EQUIVALENTS), "1")
    return SecondRoute(
        _METHOD, [*_rates(loan), *_figures(loan)], tables, checks, least, substituted
    )


def _rates(loan: Loan) -> list[Column]:
    m, figures = fixed(loan, "frequency"), discounting(loan).figures
    if not loan.interest:  # which is proved by putting it back
        figures = [replace(figures[0], formula=f"[{loan.key}.yield]")]
    if loan.is_stepped:
        return figures

    def per_period(key: str, heading: str, rate: str) -> Column:
        return worked(key, heading, f"EXP(LN(1+{rate})/{m})-1", style="rate")

    figures += [*equivalents_again(loan, "[i]"), per_period("j0", "Rate for a period", "[i]")]
    for n, change in enumerate(loan.changes, start=1):
        rate = effective_rate(loan, f"changes{n}_new_rate", change.compounding)
        heading = f"After change {n}"
        figures.append(
            per_period(f"j{n}", heading, rate)
            if change.new_rate is not None
            else worked(f"j{n}", heading, f"[j{n - 1}]", style="rate")
        )
    if loan.has_sinking_fund:
        rate = effective_rate(loan, "sinking_fund_rate", loan.fund_compounding)
        figures.append(per_period("fund_j", "The fund's rate for a period", rate))
    return figures


def _valued(loan: Loan) -> list[Column]:
    m, every = fixed(loan, "frequency"), fixed(loan, "increase_every")
    columns = [
        counter("k", "Payment", range(loan.rows + 1), "Valued backward"),
        worked(
            "t",
            "Time",
            f"([k]-([k]>0))/{m}" if loan.in_advance else f"[k]/{m}",
            "In years.",
            "annuity",
        ),
        replace(discounting(loan).accumulation, closing=1),
    ]

    def backward(key: str, heading: str, each: str) -> Column:
        formula = f"([{key}:next]+{each})*[growth]/[growth:next]"
        return replace(
            worked(key, heading, formula, "Of the later payments, just after this one.", "annuity"),
            closing=0,
        )

    if loan.rises:
        rises = worked(
            "rises",
            "Rises so far",
            f"ROUNDUP([k]/{every},0)-([k]>0)",
            "Before this payment.",
            "whole",
        )
        columns.append(replace(rises, closing=0))
    pattern = (
        f"(1+{typed(loan, 'increase_rate')})^[rises]" if loan.increase_rate is not None else "1"
    )
    columns += [
        replace(
            worked(
                "unit",
                "For a first payment of 1",
                f"([k]>0)*{pattern}",
                "With any compound rises.",
                "annuity",
            ),
            closing=0,
        ),
        backward("annuity", "Annuity", "[unit:next]"),
    ]
    if loan.increase_amount is not None:
        columns.append(backward("rising", "Value of rises of 1", "[rises:next]"))
    return columns


def _carried(loan: Loan) -> list[Column]:
    agreed = "[payment]*[unit]" + f"+{typed(loan, 'increase_amount')}*[rises]" * (
        loan.increase_amount is not None
    )
    rate, columns = "([growth]/[growth:previous]-1)", []
    if loan.changes:
        rate, columns = "[j]", _changing(loan)
        agreed = "[level]"
    columns.append(worked("due", "Payment agreed", rounded(loan, f"({agreed})"), "With any rises."))
    charged = rounded(loan, f"[balance:previous]*{rate}")
    if loan.has_sinking_fund:
        charged = "[balance:previous]*[fund_j]+[amount]*([j0]-[fund_j])"
    paid = "[due]"
    if loan.round_to or loan.runs_until_repaid:
        goes_on = "[owed]-[due]>=[cleared]*[amount]"
        paid = f"IF({goes_on},[due],[owed])"
        if not loan.runs_until_repaid:
            left = "-([k]=[k:last])*[left]" * loan.has_residual
            paid = f"IF(AND([k]<[k:last],{goes_on}),[due],[owed]{left})"
    lump = "-[lump]" * bool(loan.changes)
    lent = "[amount]" if loan.interest or loan.fee is None else f"[amount]-{typed(loan, 'fee')}"
    balance = replace(
        worked("balance", "Balance", f"[owed]-[paid]{lump}", "Just after the payment."),
        opening=Formula(lent),
    )
    if loan.is_prospective:
        later = "+[residual]*[growth]/[end_growth]" * loan.has_residual
        balance = replace(balance, formula=_value(loan, "") + later, opening=None)
    later_rows = [
        worked("owed", "Owed", f"[balance:previous]+{charged}", "Just before the payment."),
        worked("paid", "Paid", paid, "As agreed, unless it clears the loan."),
        worked("capital", "Capital", "[balance:previous]-[balance]", "The fall in the balance."),
        worked("interest", "Interest", "[owed]-[balance:previous]", "The rise in what is owed."),
    ]
    columns += [*(replace(column, opening=0) for column in later_rows), balance]
    if loan.has_sinking_fund:
        columns.append(
            worked("fund", "Sinking fund", "[amount]-[balance]", "The loan less the net balance.")
        )
    return [replace(columns[0], group="Carried forward"), *columns[1:]]


def _changing(loan: Loan) -> list[Column]:
    def at_change(column: str) -> str:
        return f"SUMPRODUCT(([change_after:all]=[k]-1)*{column})"

    afresh = rounded(loan, "PMT([j],MAX([last]-[k]+1,1),-[balance:previous])")
    is_changed = f"{at_change('[change:all]')}>0"
    return [
        worked(
            "lump",
            "Lump sum",
            "SUMIF([change_after:all],[k],[change_lump:all])",
            "Of a change after this payment.",
        ),
        replace(
            worked(
                "j",
                "Rate",
                f"IF({is_changed},{at_change('[change_rate:all]')},[j:previous])",
                "For the period.",
                "rate",
            ),
            opening=Formula("[j0]"),
        ),
        worked(
            "last",
            "New last payment",
            at_change("[change_last:all]"),
            "If a change has just set one.",
            "whole",
        ),
        replace(
            worked(
                "level",
                "Level payment",
                f"IF([last]>0,{afresh},[level:previous])",
                "By the function PMT.",
            ),
            opening=Formula("[payment]"),
        ),
    ]


def _value(loan: Loan, row: str) -> str:
    """Of the payments after a row."""
    rises = f"+{typed(loan, 'increase_amount')}*[rising{row}]" * (loan.increase_amount is not None)
    return f"[payment]*[annuity{row}]{rises}"


def _solution(loan: Loan) -> str:
    n = fixed(loan, "payments")
    if loan.has_sinking_fund or loan.changes:
        each = (
            f"([j0]+PMT([fund_j],{n},-1)-[fund_j])"
            if loan.has_sinking_fund
            else f"PMT([j0],{n},-1)"
        )
        return f"[amount]*{each}" if loan.unknown == "payment" else f"[payment]/{each}"
    later = "+[residual]/[end_growth]" * (loan.residual is not None)
    rises = _value(loan, ":first").partition("+")[2]
    return {
        "amount": _value(loan, ":first") + later,
        "payment": f"([amount]-({rises or 0}{later}))/[annuity:first]",
        "residual": f"([amount]-({_value(loan, ':first')}))*[end_growth]",
    }[loan.unknown]


def _figures(loan: Loan) -> list[Column]:
    m, figures = fixed(loan, "frequency"), []
    for key in ("amount", "payment", *["residual"] * loan.has_residual):
        formula = typed(loan, key)
        if key == loan.unknown:
            figures.append(worked("exact", "From the equation of value", _solution(loan)))
            formula = "[exact]" if key == "amount" else rounded(loan, "[exact]")
        figures.append(worked(key, key.capitalize(), formula))
    if loan.has_residual:
        force = discounting(loan).force.replace("[t]", "[t:last]")
        figures += [
            worked(
                "end_growth",
                "Accumulation to the end",
                "[growth:last]" + f"*EXP({force}/{m})" * loan.in_advance,
                style="factor",
            ),
            worked(
                "left",
                "Left after the last payment",
                rounded(loan, "[residual]*[growth:last]/[end_growth]"),
            ),
        ]
    count = (
        "SUMPRODUCT(1*([owed:all]>[cleared]*[amount]))"
        if loan.runs_until_repaid
        else "MAX([k:all])"
    )
    after_last = "+[residual]-[balance:last]" * loan.has_residual
    return [
        *figures,
        *[worked("yield", "Yield", "[i]", style="rate")] * (not loan.search),
        worked("count", "Payments made", count, style="whole"),
        worked("term", "Term", f"[count]/{m}", style="general"),
        worked("last_payment", "Last payment", "SUMIF([k:all],[count],[paid:all])"),
        worked("first_year", "Paid in the first year", f"SUMPRODUCT(([k:all]-{m}<1)*[paid:all])"),
        worked(
            "total_interest",
            "Total interest",
            f"SUM([interest:all]){after_last}" + "-[balance:last]" * loan.runs_until_repaid,
        ),
        *(
            worked(
                key,
                f"Payment after change {n}",
                f"INDEX([paid:later],{fixed(loan, f'after{n}')}+1)",
            )
            for key, n in loan.new_payments.items()
        ),
        worked(
            "size",
            "Size of the sums involved",
            "[amount]" + "*MAX([growth:all])" * (not loan.is_prospective),
        ),
    ]


def _valuation(loan: Loan) -> list[Column]:
    paid = (
        "[due:all]"
        if not loan.interest
        else "([paid:all]+[lump:all])"
        if loan.changes
        else "[paid:all]"
    )
    end = f"{fixed(loan, 'payments')}/{fixed(loan, 'frequency')}"
    residual = f"+[residual]/(1+[trial_rate])^({end})" * loan.has_residual
    return [
        yields_sheet.money("in", f"SUMPRODUCT({paid}/(1+[trial_rate])^[t:all]){residual}"),
        yields_sheet.money("out", "[amount]" + f"-{typed(loan, 'fee')}" * (loan.fee is not None)),
    ]


def _checks(loan: Loan) -> list[Check]:
    if loan.runs_until_repaid:
        what = "The loan is repaid within the schedule's rows. If not, solve it again"
        return [review_check(what, f"ABS([{loan.key}.balance:last])/[size]")]
    left = "-[left]" * loan.has_residual
    checks = [
        Check(
            "The schedule ends with the loan repaid", f"ABS([{loan.key}.balance:last]{left})/[size]"
        )
    ]
    is_plain = not (
        loan.rises or loan.is_stepped or loan.changes or loan.has_sinking_fund or loan.has_residual
    )
    if is_plain and loan.unknown == "payment":
        by_function = f"PMT([j0],{fixed(loan, 'payments')},-[amount],0,{int(loan.in_advance)})"
        checks.append(
            Check("The payment agrees with the function PMT", f"ABS({by_function}/[exact]-1)")
        )
    return checks
