"""The model: survivors at whole ages, and between them under each approximation."""

from dataclasses import replace
from math import ceil

import numpy as np

from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Formula,
    Heading,
    Listing,
    Sheet,
    Table,
)
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.life_at_any_age import WITHIN_A_YEAR
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.shared.table_sheets import force_at
from ca2_workbook.topics.shared.typed_cells import TypedCells
from ca2_workbook.topics.survival import expectations
from ca2_workbook.topics.survival.question import SurvivalQuestion
from ca2_workbook.topics.topic import Model

CHART_TITLES = [
    ("survival_title", "Survival chart", "Chance of being alive"),
    ("deaths_title", "Deaths chart", "Curve of deaths: the chance of dying in each year"),
    ("survival_axis", "Their value axis", "Chance"),
]
_WIDTHS = (31, 13, 10, 10, 9, 9, 9, 9, 1, 64)  # with room for the approximations side by side
_WORTH_CHARTING = 0.0005
_FORCES = {
    "udd": ("[rate]/(1-[part]*[rate])", "q / (1 − s q)"),
    "constant_force": (f'IF([rate]<1,-LN(1-[rate]),"{INFINITE}")', "−ln(1 − q)"),
    "balducci": (f'IF([rate]<1,[rate]/(1-(1-[part])*[rate]),"{INFINITE}")', "q / (1 − (1 − s) q)"),
}
_EXTRACT = "Not given: the table is an extract, and stops while many are still alive."


def model(question: SurvivalQuestion) -> Model:
    life, cells = question.life, TypedCells(question)
    own = LifeCells(question, life)
    own.add_to(cells)
    cells.add("deferred", "Deferred for", question.deferred, "general", "u", "years")
    cells.add("term", "Term", question.term, "general", "n", "years")
    others = [_ages_sheet(question, own), _years_sheet(question, own)]
    if expectations.is_integrated(question):
        purpose = (
            "The complete expectation is an integral, found as a weighted sum of these chances."
        )
        others.append(_sheet(question, "sum", purpose, expectations.integral(question, own)))
    warnings = own.warnings(ceil(question.term) if question.has_term else None)
    first = first_sheet(
        cells,
        "the chances of living and of dying, and the expectation of life.",
        [*_chances(question, own), *expectations.results(question)],
        below_results=_side_by_side(question, own),
        working={"Working": [*_at_the_outset(question), *expectations.working(question, own)]},
        words={
            "Mortality": own.link,
            "Between whole ages": WITHIN_A_YEAR[life.approximation],
            **({} if question.is_for_life else {"Expectation for the whole of life": _EXTRACT}),
        },
        charts=_charts(question),
        warnings=warnings,
    )
    waits = f", after {question.deferred:g}" * bool(question.deferred)
    return Model(
        f"Age {life.age:g}, for {question.term:g} year{'s' * (question.term != 1)}{waits}",
        [replace(first, widths=_WIDTHS), *others],
        _symbols(question)[1],
        select_tables=own.select_tables,
        warnings=warnings,
    )


def _symbols(question: SurvivalQuestion) -> tuple[str, str]:
    return ("ᵤ₊ₙpₓ", "ᵤ|ₙqₓ") if question.deferred else ("ₙpₓ", "ₙqₓ")


def _force(question: SurvivalQuestion, own: LifeCells, approximation: str) -> tuple[str, str]:
    if approximation != "exact":
        return _FORCES[approximation]
    formula, notation = force_at(question.life.mortality, "[on_the_law]")
    if power := own.loading("force_multiple"):
        formula, notation = f"{power}*({formula})", f"λ ({notation})"
    if extra := own.loading("extra_force"):
        formula, notation = f"{formula}+{extra}", f"{notation} + φ"
    return formula, notation


def _chances(question: SurvivalQuestion, own: LifeCells) -> list[Column]:
    chosen, (p, q) = question.life.approximation, _symbols(question)
    start, end = ("lₓ₊ᵤ", "lₓ₊ᵤ₊ₙ") if question.deferred else ("lₓ", "lₓ₊ₙ")
    force, in_symbols = _force(question, own, chosen)
    figures = [
        Column(
            "p",
            "Chance of surviving",
            symbol=p,
            formula=f"[{chosen}_last]/[lives]",
            notation=f"{end} / lₓ",
            method="The chance of outliving any deferment and the term.",
        ),
        Column(
            "q",
            "Chance of dying in the term",
            symbol=q,
            formula=f"([{chosen}_middle]-[{chosen}_last])/[lives]",
            notation=f"({start} − {end}) / lₓ",
            method="The chance of outliving any deferment, and then dying within the term.",
        ),
        Column(
            "force",
            "Force of mortality",
            symbol="μₓ",
            formula=force,
            notation=in_symbols,
            method="At the exact age. At a birthday, it is the force just afterwards.",
        ),
    ]
    return [replace(figure, style="factor result") for figure in figures]


def _at_the_outset(question: SurvivalQuestion) -> list[Column]:
    def fetched(key: str, heading: str, symbol: str, source: str, style: str = "factor") -> Column:
        method = "From the sheet of ages."
        return Column(key, heading, symbol=symbol, formula=source, method=method, style=style)

    lives = f"[at_{question.life.approximation}:first]"
    return [
        *[fetched("on_the_law", "Age on the law", "x", "[at_age:first]", "general")]
        * ("exact" in question.approximations),
        fetched("part", "Time since the last birthday", "s", "[at_part:first]"),
        fetched("rate", "Death rate for that year of age", "q", "[at_q:first]"),
        fetched("lives", "Survivors now", "lₓ", lives, "lives"),
    ]


def _side_by_side(question: SurvivalQuestion, own: LifeCells) -> list[Block]:
    def row(one: str) -> list[Cell]:
        words = WITHIN_A_YEAR[one]
        now, start, end = (f"[{one}_{part}]" for part in ("first", "middle", "last"))
        formulas = {
            **{part: f"[at_{one}:{part}]" for part in ("first", "middle", "last")},
            "p": f'IF({now}>0,{end}/{now},"{NOT_AVAILABLE}")',
            "q": f'IF({now}>0,({start}-{end})/{now},"{NOT_AVAILABLE}")',
            "force": _force(question, own, one)[0],
        }
        strong = " strong" * (one == question.life.approximation)
        styles = ["money"] * 3 + ["factor proved"] * 3
        cells = (
            Cell(Formula(formula), style + strong, f"{one}_{key}", meaning=f"{words}: {heading}")
            for (key, formula), style, heading in zip(
                formulas.items(), styles, headings[1:], strict=True
            )
        )
        return [Cell(words, "label" + strong), *cells]

    headings = (
        "Between whole ages",
        "l now",
        "l at start",
        "l at end",
        "Survives",
        "Dies",
        "Force",
    )
    listing = Listing(list(map(row, question.approximations)), headings, (1, 1, 1, 1, 1, 1, 2))
    return [Heading("The approximations, side by side"), listing]


def _sheet(question: SurvivalQuestion, part: str, purpose: str, table: Table) -> Sheet:
    title = f"{question.name}: {part}"
    return Sheet(question.tab(part), title, purpose, [table], question.key, landscape=True)


def _ages_sheet(question: SurvivalQuestion, own: LifeCells) -> Sheet:
    method = "0 is now, 1 the start of the term and 2 its end."
    columns = [
        Column("at", "Point", values=range(3), method=method, style="whole", width=7),
        Column(
            "at_time",
            "Time",
            symbol="t",
            unit="years",
            formula="([at]>0)*[given_deferred]+([at]>1)*[given_term]",
            method="From now.",
            style="annuity",
            width=9,
        ),
        *own.located("[at_time]", "at_"),
    ]
    for one in question.approximations:
        lives = own.interpolated(f"at_{one}", "at_", one.replace("exact", "udd"), "[at_part]")
        if one == "exact":
            columns += own.by_its_law("[at_time]", "at_", "at_alive")
            formula, method = "[at_alive]*[at_constant_force:first]", "On the same scale."
            if not question.life.mortality.endless_law:  # de Moivre's last year has a rate of 1
                formula = "[at_alive]*[at_udd:first]"
            lives = replace(lives, formula=formula, notation="lₓ ₜpₓ", method=method)
        group = "Survivors then" * (one == "udd")
        columns.append(replace(lives, heading=WITHIN_A_YEAR[one], group=group))
    if not expectations.is_integrated(question):
        columns += expectations.at_each_age(question)
    purpose = "The survivors now (0), at the start of the term (1) and at its end (2)."
    return _sheet(question, "ages", purpose, Table(range(3), columns))


def _years_sheet(question: SurvivalQuestion, own: LifeCells) -> Sheet:
    table, key = own.table, question.key
    *workings, alive = own.alive_at("[life_year]")
    if question.life.approximation != "exact":  # every row is the same time past a birthday
        workings, alive = [], replace(alive, formula="[life_later]/[life_later:first]")
    deaths = Column(
        "deaths",
        "Dies in the year",
        symbol="ₜ|qₓ",
        unit="chance",
        formula="[alive]-[alive:next]",
        notation="ₜpₓ − ₜ₊₁pₓ",
        method="The chance that the whole years still to be lived are t.",
    )
    end = Formula("[alive:last]*(1-[life_q:last])") if question.life.goes_on else 0
    year, *columns = (*table.columns, *workings)
    columns += [replace(alive, closing=end, name=f"{key}_alive", group="From now"), deaths]
    if question.has_term:
        passed = "[life_year]-[rounding]"
        in_term = Column(
            "in_term",
            "Within the term",
            unit="1 if so",
            formula=f"({passed}>[given_deferred])*({passed}<=[given_deferred]+[given_term])",
            method="1 if the time t is after any deferment, and not after the end of the term.",
            style="whole",
            name=f"{key}_in_term",
        )
        columns.append(in_term)
    if not expectations.is_integrated(question):
        columns += expectations.by_whole_age(question)
    note = "Nobody is alive in the closing row."
    if question.life.goes_on:
        note = "The closing row stands for all later years, each with the last row's death rate."
    year = replace(year, name=f"{key}_{year.key}", group="Years of age")
    purpose = "The life's own table, and its chance of living for each whole number of years."
    return _sheet(question, "years", purpose, Table(table.index, [year, *columns], note))


def _charts(question: SurvivalQuestion) -> list[Chart]:
    life = question.life
    alive = life.alive(np.arange(life.years + 1))
    points = min(life.years, int((alive > _WORTH_CHARTING).sum())) + 1

    def chart(title: str, column: str, words: str) -> Chart:
        description = f"Line chart of {words}, by the years from now."
        return Chart(
            title, "survival_axis", "life_year", "Years from now", [column], description, "0.0%"
        )

    charts = (
        replace(chart("survival_title", "alive", "the chance of being alive"), highest=1),
        chart("deaths_title", "deaths", "the chance of dying in the year"),
    )
    return [replace(one, points=points) for one in charts]
