"""The second route: lives by subtracting leavers, and values by recursion from the end."""

from collections.abc import Iterator

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import count_check
from ca2_workbook.topics.decrements.terms import Decrements
from ca2_workbook.topics.decrements.within_year import YearsPayments, rates_by_year
from ca2_workbook.topics.shared.algebra import added
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.policy_years import PolicyYears, labelled
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.topic import SecondRoute

_METHOD = (
    "Lives are found by subtracting the leavers, values by recursion from the end of the term, and "
    "reserves as future outgo less future premiums."
)


def second_route(question: Decrements) -> SecondRoute:
    years, causes = rates_by_year(question, is_check=True)
    radix = typed(question, "radix")
    figures, checks = list(_table(question, years, radix)), list(causes.checks("survival"))
    least = dict.fromkeys(["lives", *(f"leavers{n}" for n in causes.causes)], "[floor]*[radix]")
    if question.interest:
        prices = list(_prices(question, years, YearsPayments(question, years, causes)))
        figures += [*InterestCells(question, question.interest).figures, *prices]
        sums = ("reserve", "gross_reserve", *(figure.key for figure in prices))
        least |= dict.fromkeys(sums, "[floor]*[size]")
        checks.append(count_check("Premiums cover their share of expenses", "1*([income]<=0)"))
    table = Table(range(question.term), years.columns, "The closing row is the end of the term.")
    return SecondRoute(_METHOD, figures, [table], checks, least)


def _table(question: Decrements, years: PolicyYears, radix: str) -> Iterator[Column]:
    years.band, numbers = "Lives and leavers", range(1, len(question.causes) + 1)
    lives = "[lives:previous]" + "".join(f"-[leavers{n}:previous]" for n in numbers)
    ends = {"opening": Formula("[radix]"), "closing": Formula(lives), "unit": ""}
    years.money("lives", "Lives", "(al)", lives, "Last year's, less its leavers.", **ends)
    yield Column("radix", "Lives at the outset", formula=radix, style="money")
    for n, cause in zip(numbers, question.causes, strict=True):
        heading, method = labelled("Leavers", cause.name), "The lives, times the dependent rate."
        years.money(f"leavers{n}", heading, "(ad)", f"[lives]*[rate{n}]", method, unit="")
        heading = labelled("Chance in the term", cause.name)
        yield Column(f"leaves{n}", heading, formula=f"SUM([leavers{n}:all])/[radix]")
    share, method = "[lives]/[radix]", "The lives, as a share of those at the outset."
    years.add("survival", "In force", "ₜ(ap)", share, method, closing=Formula(share))
    yield Column("stays", "Chance of staying to the end", formula="[survival:closing]")


def _prices(question: Decrements, years: PolicyYears, payments: YearsPayments) -> Iterator[Column]:
    def to_come(key: str, heading: str, at_maturity: bool = True, style: str = "money") -> str:
        return years.add(
            f"{key}_to_come",
            f"{heading} to come",
            "",
            f"[{key}]+[v]*[stay]*[{key}_to_come:next]",
            "This year's, and then those of later years for a life that stays.",
            closing=Formula(f"[{key}]") if at_maturity else 0,
            style=style,
        )

    def figure(key: str, heading: str, formula: str) -> Column:
        return Column(key, heading, formula=formula, style="money")

    def reserve(key: str, heading: str, loss: str) -> None:
        formula, method = f"[any_left]*({loss})", "Future outgo, less future premiums."
        years.money(key, heading, "ₜV", formula, method, closing=Formula(formula))

    years.band = "From the end of the term"
    for n in payments.paying:
        heading = labelled("Benefits", question.causes[n - 1].name)
        to_come(f"cost{n}", heading, at_maturity=False)
        yield figure(f"epv{n}", heading, f"[cost{n}_to_come:first]")
    benefits = to_come("benefits", "Benefits")
    premiums = to_come("premiums", "Premiums", False, "factor")
    expenses = payments.expenses and to_come("expenses", "Fixed expenses")
    shares = payments.shares and to_come("shares", "Expenses on premiums", style="factor")
    any_left, method = "[any_left:previous]*([stay:previous]>0)", "No, once a year has taken all."
    years.add(
        "any_left",
        "Any left?",
        "",
        any_left,
        method,
        opening=1,
        closing=Formula(any_left),
        style="yes",
    )
    yield figure("epv", "Expected present value", "[benefits_to_come:first]")
    yield figure("net_premium", "Net premium", "[epv]/[premiums_to_come:first]")
    yield figure(
        "outgo", "With fixed expenses", added("[epv]", expenses and "[expenses_to_come:first]")
    )
    income = added("[premiums_to_come:first]", shares and "-[shares_to_come:first]")
    yield Column("income", "Premiums of 1, after their expenses", formula=income)
    yield figure("gross_premium", "Gross premium", "[outgo]/[income]")
    charged = years.given(question.inputs, "premium")
    if charged:
        yield figure("expected_loss", "Expected loss", "[gross_reserve:first]")
    reserve("reserve", "Net premium reserve", f"{benefits}-[net_premium]*{premiums}")
    if question.has_gross_reserve:
        kept = added(premiums, shares and f"-{shares}")
        loss = f"{added(benefits, expenses)}-{charged or '[gross_premium]'}*({kept})"
        reserve("gross_reserve", "Gross premium reserve", loss)
    largest = f"MAX([benefits_to_come:closed],[outgo],{charged or '[gross_premium]'},[tolerance])"
    yield figure("size", "Size, by which small differences are judged", largest)
