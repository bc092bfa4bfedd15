"""The second route: survival multiplied up, and expectations as sums and integrals forward."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.life_at_any_age import WITHIN_A_YEAR
from ca2_workbook.topics.shared.life_cells_again import BETWEEN_BIRTHDAYS, LifeCellsAgain, factor
from ca2_workbook.topics.shared.table_sheets import force_at
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.survival.quadrature import as_typed, per_unit_for, tanh_sinh
from ca2_workbook.topics.survival.question import SurvivalQuestion
from ca2_workbook.topics.topic import SecondRoute

_METHOD = "Survival is multiplied up from 1, and each expectation is a sum or an integral forward."
_POINTS_IN_A_YEAR = 8  # for each unit of the rule
_POINTS_FOR_BALDUCCI = 12  # whose survivors fall at once where q is near 1
_P = "[life_p:first]"
# The slope of l, of ln l or of 1 / l, as a share of its value now.
_FORCES = {
    "udd": f"(1-{_P})/[by_udd:first]",
    "constant_force": f'IF({_P}>0,LN(1/{_P}),"{INFINITE}")',
    "balducci": f'IF({_P}>0,(1/{_P}-1)*[by_balducci:first],"{INFINITE}")',
}


def second_route(question: SurvivalQuestion) -> SecondRoute:
    life, own = question.life, LifeCellsAgain(question, question.life)
    start, term = typed(question, "deferred"), typed(question, "term")
    figures = [
        *own.figures,
        factor("start", "Start of the term", start),
        factor("end", "End of the term", f"{start}+{term}"),
        *(figure for one in question.approximations for figure in _chances(own, one)),
        *(factor(k, h, f"[{life.approximation}_{k}]") for k, h in _COMPARED.items()),
    ]
    years, ages = own.table, _ages(question, own)
    columns = [*years.columns, *_whole_years(question, own)]
    if life.approximation == "exact" and not life.mortality.is_constant:
        points, complete = _on_the_law(question, own)
    else:
        within = life.approximation.replace("exact", "constant_force")
        points = _points(_POINTS_FOR_BALDUCCI if within == "balducci" else _POINTS_IN_A_YEAR)
        complete = _year_by_year(question, within)
        columns += _lived("year_", within, "[life_lives]", "[life_p]")
        ages += _lived("at_", within, "[at_lives]", "[at_p]", "[at_part]")
        ages.append(_lived_so_far())
    figures += [*_curtate(question), *complete]
    tables = [Table(years.index, columns), Table(range(3), ages), points]
    checks = [
        *_side_by_side(question),
        *own.closing_checks("" if question.is_for_life else "[end]"),
    ]
    if life.goes_on:
        checks.append(count_check("The term ends within the rows", "1*([end]>=[life_year:last])"))
    return SecondRoute(_METHOD, figures, tables, checks)


_COMPARED = {"p": "Survives", "q": "Dies in the term", "force": "Force of mortality"}


def _ages(question: SurvivalQuestion, own: LifeCellsAgain) -> list[Column]:
    method = "Now, the start of the term and its end."
    columns = [
        Column(
            "at", "Point", values=range(3), method=method, style="whole", group="Its three ages"
        ),
        worked("at_time", "Time", "CHOOSE([at]+1,0,[start],[end])", "From now.", "annuity"),
        *own.located("[at_time]", "at_"),
    ]
    for one in question.approximations:
        if one == "exact":
            age = worked("at_age", "Age", f"{own.rated(own.age)}+[at_time]", "Exact.", "annuity")
            hazard = own.from_birth("[at_age]")
            columns += [age, worked("at_hazard", "Force from birth", hazard, "Summed.", "general")]
            lives = own.loaded_chance("([at_hazard:first]-[at_hazard])", "[at_time]")
        else:
            lives = f"[at_lives]*{own.between(one, '[at_p]', '[at_part]')}"
        columns.append(factor(f"by_{one}", WITHIN_A_YEAR[one], lives, "The survivors then."))
    return columns


def _chances(own: LifeCellsAgain, one: str) -> Iterator[Column]:
    now, start, end = (f"[by_{one}:{part}]" for part in ("first", "middle", "last"))
    force = _FORCES.get(one, "")
    if one == "exact":
        force = f"({force_at(own.life.mortality, '[at_age:first]')[0]})"
        power, extra = own.loading("force_multiple"), own.loading("extra_force")
        force += f"*{power}" * bool(power) + f"+{extra}" * bool(extra)
    formulas = {
        "p": f'IF({now}>0,{end}/{now},"{NOT_AVAILABLE}")',
        "q": f'IF({now}>0,{start}/{now}-[{one}_p],"{NOT_AVAILABLE}")',
        "force": force,
    }
    for key, formula in formulas.items():
        words = f"{WITHIN_A_YEAR[one]}: {_COMPARED[key].lower()}"
        yield factor(f"{one}_{key}", words, formula)


def _side_by_side(question: SurvivalQuestion) -> Iterator[Check]:
    for one in question.approximations:
        for key, words in _COMPARED.items():
            model, own = f"[{question.key}.{one}_{key}:cell]", f"[{one}_{key}:cell]"
            difference = f"IF({model}={own},0,ABS({model}-{own})/MAX({own},[floor]))"
            yield Check(f"{WITHIN_A_YEAR[one]}, {words.lower()}: the routes agree", difference)


def _whole_years(question: SurvivalQuestion, own: LifeCellsAgain) -> list[Column]:
    approximation = question.life.approximation
    columns = own.alive_at("[life_year]")
    if approximation != "exact":
        chance = f"[life_lives]*{own.between(approximation, '[life_p]', '[life_part]')}/[life_now]"
        columns = [replace(columns[-1], formula=chance)]
    method = "The chance of dying in the year that ends t years from now."
    dies = replace(factor("dies", "Died", "[alive:previous]-[alive]", method), opening=0)
    counted = "MAX(0,MIN([life_year],INT([end]+[rounding])+1)-1-INT([start]+[rounding]))"
    method = "The whole years within the term that such a life has completed."
    return [
        *columns,
        dies,
        *[worked("counted", "In term", counted, method, "whole")] * question.has_term,
    ]


def _curtate(question: SurvivalQuestion) -> Iterator[Column]:
    """From the distribution of the year of death. Any who outlive the rows die geometrically."""
    lived, n, p = "([life_year:all]-1)", "[life_year:last]", "[life_p:last]"
    mean, spread = f"SUMPRODUCT({lived}*[dies:all])", f"({lived}-[curtate_expectation])"
    variance = f"SUMPRODUCT({spread}*{spread}*[dies:all])"
    if question.life.goes_on and question.is_for_life:
        yield factor("wait", "Mean whole years, past the rows", f"{n}+{p}/(1-{p})")
        yield factor("within", "Variance from within the rows", variance)
        gap = "([wait]-[curtate_expectation])"
        mean += "+[alive:last]*[wait]"
        variance = f"[within]+[alive:last]*({gap}*{gap}+{p}/(1-{p})/(1-{p}))"
    if question.is_for_life:
        yield factor("curtate_expectation", "Curtate expectation", mean)
        yield factor("curtate_variance", "Its variance", variance)
    if question.has_term:
        survivors = "[alive:last]*(INT([end]+[rounding])-INT([start]+[rounding]))"
        formula = f"SUMPRODUCT([counted:all],[dies:all])+{survivors}"
        yield factor("temporary_curtate_expectation", "Whole years in the term", formula)


def _points(per_unit: int) -> Table:
    points, weights = tanh_sinh(per_unit)
    numbers, method = range(1, len(points) + 1), "By the tanh-sinh rule for an integral."
    return Table(
        numbers,
        [
            Column(
                "number",
                "Point",
                values=numbers,
                method=method,
                style="whole",
                group="To integrate",
            ),
            Column("point", "Share of the range", values=as_typed(points), method=method),
            Column("weight", "Weight", values=as_typed(weights), method=method),
        ],
    )


def _lived(at: str, approximation: str, lives: str, p: str, part: str = "") -> list[Column]:
    """Integrals over a year of age, or over its first part: of survivors, and of them times s."""
    s = f"({part}*[point:all])" if part else "[point:all]"
    survivors = BETWEEN_BIRTHDAYS[approximation].format(p=p, s=s)
    columns = []
    for key, heading, weight in (("lived", "Time lived", ""), ("timed", "Its moment", f"{s}*")):
        formula = f"{lives}*SUMPRODUCT([weight:all]*{weight}{survivors})"
        formula = f"IF({part}<[rounding],0,{part}*{formula})" if part else formula
        columns.append(factor(at + key, heading, formula, "Integrated from the birthday."))
    return columns


def _lived_so_far() -> Column:
    formula = "SUMPRODUCT(([life_year:all]<[at_year])*[year_lived:all])+[at_lived]"
    return factor("so_far", "Lived so far", formula, "From the life's last birthday until then.")


def _year_by_year(question: SurvivalQuestion, approximation: str) -> list[Column]:
    now, n, p = f"[by_{approximation}:first]", "[life_year:last]", "[life_p:last]"
    lived = "SUM([year_lived:all])"
    timed = "SUMPRODUCT([life_year:all]*[year_lived:all]+[year_timed:all])"
    if question.life.goes_on:
        lived += f"+[year_lived:last]*{p}/(1-{p})"
        timed += f"+([year_timed:last]+[year_lived:last]*({n}+1/(1-{p})))*{p}/(1-{p})"
    moment = f"([timed]-[at_timed:first])/{now}-[life_part]*[complete_expectation]"
    return _complete(
        question,
        [factor("timed", "Moment about the last birthday", timed)],
        f"({lived}-[at_lived:first])/{now}",
        moment,
        f"([so_far:last]-[so_far:middle])/{now}",
    )


def _on_the_law(question: SurvivalQuestion, own: LifeCellsAgain) -> tuple[Table, list[Column]]:
    table = _points(per_unit_for(question.life) + 1)  # so that they are not the model's
    span = "SUMPRODUCT(1*([life_lives:all]/[rounding]>[rounding]))+1"
    if not question.life.mortality.endless_law:
        span = own.on_its_law("[omega]-[life_exact]")
    columns = list(table.columns)
    times = {"ever": "[span]*[point]", "during": "[start]+([stop]-[start])*[point]"}
    for key in list(times)[: 1 + question.has_term]:
        time = factor(f"{key}_time", "Time", times[key], "That share of the way through.")
        columns += [time, *own.alive_at(f"[{key}_time]", key)]
    stop = factor("stop", "End of the term's range", "MAX([start],MIN([end],[span]))")
    figures = _complete(
        question,
        [factor("span", "Range of the integral", span), *[stop] * question.has_term],
        "[span]*SUMPRODUCT([weight:all]*[ever:all])",
        "[span]*[span]*SUMPRODUCT([weight:all]*[point:all]*[ever:all])",
        "([stop]-[start])*SUMPRODUCT([weight:all]*[during:all])",
    )
    return Table(table.index, columns), figures


def _complete(
    question: SurvivalQuestion, workings: list[Column], mean: str, moment: str, temporary: str
) -> list[Column]:
    variance = "[moment]+[moment]-[complete_expectation]*[complete_expectation]"
    for_life = [
        factor("complete_expectation", "Complete expectation", mean),
        factor("moment", "Half its second moment", moment),
        factor("complete_variance", "Its variance", variance),
    ]
    in_term = factor("temporary_complete_expectation", "Time lived in the term", temporary)
    return workings + for_life * question.is_for_life + [in_term] * question.has_term
