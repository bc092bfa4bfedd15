"""A loan's schedule: a row for the outset, and one for each payment."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.topics.loan.question import Loan
from ca2_workbook.topics.shared.columns import counter
from ca2_workbook.topics.shared.discounting import Discounting
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.typed_cells import MONEY, fixed, typed


def rounded(loan: Loan, amount: str) -> str:
    """The inner ROUND stops a float's last digit from deciding which way a half goes."""
    if not loan.round_to:
        return amount
    unit = typed(loan, "round_to")
    return f"{unit}*ROUND(ROUND({amount}/{unit},[rounding_digits]),0)"


def discounting(loan: Loan) -> Discounting:
    return Discounting(loan, loan.interest or OwnInterest(((1, 0.0),)))


def table(loan: Loan) -> Table:
    rows, m = range(loan.rows + 1), fixed(loan, "frequency")
    columns = [
        Column(
            "k",
            "Payment",
            symbol="k",
            values=rows,
            method="Row 0 is the outset.",
            style="whole",
            group="When",
            width=9,
        ),
        Column(
            "t",
            "Time",
            symbol="t",
            unit="years",
            formula=f"MAX([k]-1,0)/{m}" if loan.in_advance else f"[k]/{m}",
            method="When the payment is made.",
            style="annuity",
            width=9,
        ),
    ]
    for group, more in (("Repayment", _repayment(loan)), ("Working", _working(loan))):
        columns += [replace(more[0], group=group), *more[1:]] if more else []
    named = [replace(column, name=f"{loan.key}_{column.key}") for column in columns]
    return Table(
        rows, named, "The closing row is empty: nothing is paid later." * loan.is_prospective
    )


def _money(
    key: str,
    heading: str,
    symbol: str,
    formula: str,
    notation: str,
    method: str,
    style: str = "money",
) -> Column:
    return Column(
        key,
        heading,
        symbol=symbol,
        unit=MONEY,
        formula=formula,
        opening=0,
        notation=notation,
        method=method,
        style=style,
        width=13,
    )


def _repayment(loan: Loan) -> list[Column]:
    rate = "[period_rate]" if loan.is_stepped or loan.in_advance or loan.changes else "[j]"
    result, lump = "money result", "+[lump]" * bool(loan.changes)
    interest = _money(
        "interest",
        "Interest",
        "Iₖ",
        rounded(loan, f"[balance:previous]*{rate}"),
        "j Bₖ₋₁",
        "On the last balance, since the last payment.",
        result,
    )
    balance = _money(
        "balance",
        "Balance",
        "Bₖ",
        "[balance:previous]-[capital]",
        "Bₖ₋₁ − Cₖ",
        "Owed just after the payment.",
        result,
    )
    lent = "[amount]" if loan.interest or loan.fee is None else f"[amount]-{typed(loan, 'fee')}"
    balance = replace(balance, opening=Formula(lent))
    if loan.is_prospective:
        balance = replace(
            balance,
            formula="([later]+[residual]*[end_discount])/[discount]"
            if loan.has_residual
            else "[later]/[discount]",
            opening=None,
            notation="",
            method="The value of what is still to be paid. At such interest, a running total "
            "would lose its digits.",
        )
    others = []
    if loan.has_sinking_fund:
        interest = replace(
            interest,
            heading="Net interest",
            formula="[amount]*[j]-[fund:previous]*[fund_j]",
            notation="j L − j′ Fₖ₋₁",
            method="Paid on the whole loan, less earned on the fund.",
        )
        balance = replace(balance, heading="Net balance", method="The loan, less the fund.")
        others = [
            _money(
                "fund",
                "Sinking fund",
                "Fₖ",
                "[fund:previous]+[capital]",
                "Fₖ₋₁ + Cₖ",
                "Just after the payment.",
                result,
            )
        ]
    return [
        _money("paid", "Paid", "Xₖ", *_paid(loan)),
        *[_lump_sums()] * bool(loan.changes),
        interest,
        _money(
            "capital",
            "Capital",
            "Cₖ",
            f"[paid]{lump}-[interest]",
            "Xₖ − Iₖ" + " + lump sum" * bool(lump),
            "What is left to repay the loan.",
            result,
        ),
        balance,
        *others,
    ]


def _paid(loan: Loan) -> tuple[str, str, str]:
    if not (loan.round_to or loan.runs_until_repaid):
        return "[level]" if loan.changes else _planned(loan), "", "As agreed."
    owed, due = "[balance:previous]+[interest]", "[level]" if loan.changes else "[due]"
    lent = typed(loan, "amount") if loan.amount else "[amount]"
    ends = f"{owed}-{due}<[cleared]*{lent}"
    if loan.runs_until_repaid:
        return f"IF({ends},{owed},{due})", "", "As agreed, or what is owed if that is less."
    left = "-([k]=[k:last])*[left]" * loan.has_residual
    method = "As agreed, but the last clears the loan."
    return f"IF(OR([k]=[k:last],{ends}),{owed}{left},{due})", "", method


def _planned(loan: Loan) -> str:
    first = "[payment]" if loan.payment is None else typed(loan, "payment")
    if loan.increase_amount is not None:
        return f"{first}+{typed(loan, 'increase_amount')}*[rises]"
    return first + "*[pattern]" * loan.rises


def _lump_sums() -> Column:
    formula = "SUMPRODUCT(([change_after:all]=[k])*[change_lump:all])"
    return _money("lump", "Lump sum", "", formula, "", "Paid with this payment.")


def _working(loan: Loan) -> list[Column]:
    if loan.changes:
        return _changing(loan)
    if loan.has_sinking_fund:
        return []
    columns = []
    if loan.rises:
        formula = f"INT(([k]-1)/{fixed(loan, 'increase_every')})"
        columns.append(
            Column(
                "rises",
                "Rises so far",
                symbol="r",
                formula=formula,
                opening=0,
                method="Before this payment.",
                style="whole",
            )
        )
    if loan.increase_rate is not None:
        formula = f"(1+{typed(loan, 'increase_rate')})^[rises]"
        columns.append(
            Column(
                "pattern",
                "For a first payment of 1",
                formula=formula,
                opening=0,
                notation="(1 + g)ʳ",
                method="Each rise compounds.",
            )
        )
    if loan.round_to or loan.runs_until_repaid or not loan.interest:
        planned = f"({_planned(loan)})" if loan.round_to else _planned(loan)
        columns.append(
            _money("due", "Payment agreed", "", rounded(loan, planned), "", "With its rises.")
        )
    columns += discounting(loan).columns
    if loan.is_stepped or loan.in_advance:
        formula = "[discount:previous]/[discount]-1" if loan.is_stepped else "([k]>1)*[j]"
        columns.append(
            Column(
                "period_rate",
                "Rate for the period",
                symbol="j",
                formula=formula,
                opening=0,
                method="Since the row before.",
                style="rate",
            )
        )
    if loan.is_prospective:
        columns.append(
            replace(
                _money(
                    "later",
                    "Value of later payments",
                    "",
                    "[later:next]+[paid:next]*[discount:next]",
                    "",
                    "At the outset.",
                ),
                opening=None,
                style="any_size",
            )
        )
    return columns


def _changing(loan: Loan) -> list[Column]:
    last = "INDEX([change_last:all],MAX([stage],1))"
    return [
        Column(
            "stage",
            "Changes so far",
            formula="SUMPRODUCT(1*([change_after:all]<[k]))",
            method="Before this payment.",
            style="whole",
        ),
        Column(
            "period_rate",
            "Rate for the period",
            symbol="j",
            formula="IF([stage]>0,INDEX([change_rate:all],MAX([stage],1)),[j])",
            method="As the latest change left it.",
            style="rate",
        ),
        Column(
            "remaining",
            "Payments to spread it over",
            symbol="n",
            formula=f"([stage]>[stage:previous])*MAX({last}-[k]+1,0)",
            opening=0,
            method="Where a change sets the payment afresh.",
            style="whole",
        ),
        (
            _money(
                "afresh",
                "Payment afresh",
                "",
                "IF([remaining]>0,[balance:previous]/PV([period_rate],[remaining],-1),0)",
                "Bₖ₋₁ / aₙ⌉",
                "The balance, over the annuity for the payments that remain.",
            )
        ),
        replace(
            _money(
                "level",
                "Payment agreed",
                "",
                f"IF([remaining]>0,{rounded(loan, '[afresh]')},[level:previous])",
                "",
                "It stays the same until a change.",
            ),
            opening=Formula(rounded(loan, "[payment]")),
        ),
    ]


def changes_table(loan: Loan) -> list[Table]:
    """Each change on a row, so that the schedule can look it up."""
    if not loan.changes:
        return []
    numbers = range(1, len(loan.changes) + 1)

    def listed(key: str, heading: str, cells: str, style: str) -> Column:
        formula = f"INDEX([{cells.format(1)}..{cells.format(numbers[-1])}],[change])"
        formula = formula if numbers[1:] else f"[{cells.format(1)}]"
        return Column(
            f"change_{key}", heading, formula=formula, method="From the first sheet.", style=style
        )

    columns = [
        counter("change", "Change", numbers, "Changes"),
        listed("after", "After payment", f"{loan.key}.fixed_after{{}}", "whole"),
        listed("lump", "Lump sum", f"{loan.key}.given_changes{{}}_lump_sum", "money"),
        listed("rate", "Rate for a period", "j{}", "rate"),
        listed("last", "Last payment", f"{loan.key}.fixed_last{{}}", "whole"),
    ]
    return [Table(numbers, columns)]
