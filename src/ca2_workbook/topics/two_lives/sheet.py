"""The model's two sheets: the results with their working, and the year table."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Chart, Link, Sheet, Table, Text, live
from ca2_workbook.reference.life import survival
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.typed_cells import TypedCells
from ca2_workbook.topics.topic import Model
from ca2_workbook.topics.two_lives import notation, variance
from ca2_workbook.topics.two_lives.benefits import BenefitsOnTwo
from ca2_workbook.topics.two_lives.expenses import ExpensesOnTwo
from ca2_workbook.topics.two_lives.policy import HOLDS_IN, INPUTS, RESERVES, PolicyOnTwo
from ca2_workbook.topics.two_lives.premiums import PremiumsOnTwo
from ca2_workbook.topics.two_lives.years import TwoLivesYears

CHART_TITLES: list[tuple[str, str, Text]] = [
    ("by_state_title", "Two lives' reserve chart", "Net premium reserve, by who is alive"),
    ("by_state_axis", "Its value axis", live("Amount ([currency])")),
    ("two_lives_title", "Two lives' survival chart", "Who is alive"),
    ("two_lives_axis", "Its value axis", "Chance"),
]
_WORTH_CHARTING = 0.001  # a chart for life stops when fewer than this share are alive


def model(policy: PolicyOnTwo) -> Model:
    years = TwoLivesYears(policy)
    benefits = BenefitsOnTwo(years)
    premiums = PremiumsOnTwo(years, benefits)
    expenses = ExpensesOnTwo(years, benefits, premiums)
    results, squares = [benefits.epv, premiums.net_premium, *expenses.results()], []
    by_state = expenses.by_state()
    premiums.add_reserves("[net_premium]")
    if policy.has_gross_reserve:
        premiums.add_reserves(expenses.charged, by_state)
    if policy.has_variance:
        square = variance.second_moment(years, benefits)
        results, squares = results + variance.results(benefits, square), square.at_outset
    warnings = list(_warnings(policy, years))
    first = first_sheet(
        _inputs(policy, years),
        f"{notation.description(policy).lower()}.",
        [replace(one, style=f"{one.style} result") for one in results],
        working={
            "Working: the benefits": benefits.working,
            "Working: the premiums": premiums.annuity.at_outset if premiums.annuity else [],
            "Working: the expenses": expenses.working,
            "Working: the variance": squares,
            "Working: factors for every year": years.figures,
        },
        words=_words(policy, years),
        charts=_charts(policy, years),
        warnings=warnings,
    )
    timings = (policy.benefit_timing, policy.premium_timing)
    idle = [key for state, key in RESERVES.items() if state not in _with_reserves(policy)]
    return Model(
        notation.description(policy),
        [first, _years_sheet(policy, years)],
        notation.benefit_symbol(policy).format(notation.SUBSCRIPTS[policy.status]),
        frequencies={timing.frequency for timing in timings if not timing.is_yearly},
        select_tables=[number for life in years.lives for number in life.select_tables],
        warnings=warnings,
        unlisted=[*idle, *(f"gross_{key}" for key in idle), "variance"],
    )


def _with_reserves(policy: PolicyOnTwo) -> list[str]:
    return list(RESERVES) if policy.guaranteed else policy.states


def _inputs(policy: PolicyOnTwo, years: TwoLivesYears) -> TypedCells:
    cells = TypedCells(policy)
    years.interest.add_to(cells)
    for key, one in INPUTS.items():
        if policy.has(key):
            cells.add(key, one.label, policy.inputs[key], one.style, one.symbol)
    for life, part in zip(years.lives, "xy", strict=True):
        life.add_to(cells, f", {notation.WHOSE[part]}", part)
    terms = (
        ("term", "Term", policy.term, "n"),
        ("deferred", "Years deferred", policy.deferred, "u"),
        ("guaranteed", "Years guaranteed", policy.guaranteed, "k"),
        ("frequency", "Periods in a year", policy.frequency * (policy.frequency > 1), "m"),
        (
            "premium_term",
            "Years of premiums",
            not policy.is_single_premium and policy.premium_term,
            "h",
        ),
    )
    for key, label, value, symbol in terms:
        if value:
            cells.fix(key, label, value, symbol)
    return cells


def _words(policy: PolicyOnTwo, years: TwoLivesYears) -> dict[str, str | Link]:
    words: dict[str, str | Link] = {
        "Mortality, first life": years.lives[0].link,
        "Mortality, second life": years.lives[1].link,
        "Benefits are paid": notation.timing_words(policy),
        "Premiums": notation.premium_words(policy),
    }
    if policy.has("renewal_expense"):
        words["Renewal expenses"] = notation.WHILE[policy.runs_while]
    if policy.is_contingent or not (
        policy.benefit_timing.is_yearly and policy.premium_timing.is_yearly
    ):
        words["Within a year"] = notation.APPROXIMATIONS[policy.approximation]
    if policy.benefit_timing.is_yearly and not policy.has_variance:
        words["Variance"] = "Infinite: late payments are too large for their chances"
    return words | {"Its reserves, year by year": Link(policy.tab("years"))}


def _warnings(policy: PolicyOnTwo, years: TwoLivesYears) -> Iterator[str]:
    term = policy.end if policy.kind == "term" else None
    yield from dict.fromkeys(warning for life in years.lives for warning in life.warnings(term))
    yield from policy.interest.quoted.warnings(policy.years)
    if not {*HOLDS_IN[policy.premium_status]} <= {*HOLDS_IN[policy.runs_while]}:
        yield (
            f'with premium_status = "{policy.premium_status}", a survivor can go on paying '
            "premiums when no benefit is left to pay."
        )


def _years_sheet(policy: PolicyOnTwo, years: TwoLivesYears) -> Sheet:
    note = "The closing row is the end of the term."
    if policy.goes_on:
        note = "The closing row's values are the sums of all later years, which are alike."
    elif policy.term is None:
        note = "In the closing row, nothing more can be paid."
    return Sheet(
        policy.tab("years"),
        f"{policy.name}: year by year",
        "Each life, the two jointly, and from those the status. Values are at a year's start.",
        [Table(range(policy.years), years.columns, note)],
        key=policy.key,
        landscape=True,
        spans_pages=True,
    )


def _charts(policy: PolicyOnTwo, years: TwoLivesYears) -> list[Chart]:
    first, second = (survival(life.rates(policy.years)) for life in policy.lives)
    alive = dict(zip(RESERVES, (first * second, first, second), strict=True))

    def chart(key: str, series: list[str], words: str, shown: str, state: str) -> Chart:
        points = max(2, int((alive[state] > _WORTH_CHARTING).sum()))
        description = f"Line chart of {words}, at each duration."
        return Chart(
            f"{key}_title",
            f"{key}_axis",
            "t",
            "Duration (years)",
            series,
            description,
            shown,
            points=points,
        )

    reserves = [RESERVES[state] for state in _with_reserves(policy)]
    chances = [column.key for column in years.columns if column.key.startswith("alive_")]
    amounts = "#,##0" if max(amount for _, amount in policy.inputs["amount"]) >= 1000 else "General"
    longest = max(policy.states, key=lambda state: alive[state].sum())
    return [
        chart("by_state", reserves, "the reserve, by who is alive", amounts, "both"),
        chart("two_lives", chances, "the chance that each life is alive", "0%", longest),
    ]
