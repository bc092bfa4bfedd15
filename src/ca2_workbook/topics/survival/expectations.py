"""The expectations of life: the columns that add up the years lived, and the results from them."""

from dataclasses import replace

from ca2_workbook.common.parameters import row
from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.survival.quadrature import as_typed, per_unit_for, tanh_sinh
from ca2_workbook.topics.survival.question import SurvivalQuestion

SLIGHT_RATE = row(
    "A slight death rate",
    1e-5,
    "general",
    "slight_rate",
    "Below it, a variance takes deaths as uniform, since the other formulas lose their digits.",
    "slight_rate",
)

# Over a year in which survival falls from 1 to p: the integrals of survival, and of 2s times it.
_UNIFORM = "AVERAGE(1,{p},{p})"
_LIVED = {
    "udd": ("AVERAGE(1,{p})", "1 − q / 2"),
    "constant_force": ("IF({p}*(1-{p})=0,{p},({p}-1)/LN({p}))", "q / μ"),
    "balducci": ("IF({p}*(1-{p})=0,{p},{p}*LN({p})/({p}-1))", "−p ln p / q"),
}
_UNLESS_SLIGHT = "IF(OR({p}=0,1-{p}<[slight_rate]),({p}>0)*" + _UNIFORM
_SQUARED = {
    "udd": (_UNIFORM, "1 − 2q / 3"),
    "constant_force": (_UNLESS_SLIGHT + ",[two]*({p}-{a})/LN({p}))", "2 (a − p) / μ"),
    "balducci": (_UNLESS_SLIGHT + ",[two]*{p}*(1-{a})/(1-{p}))", "2 p (1 − a) / q"),
}


def is_integrated(question: SurvivalQuestion) -> bool:
    """Whether the complete expectation has no closed form. A constant force's has."""
    return question.life.approximation == "exact" and not question.life.mortality.is_constant


def _in_a_year(question: SurvivalQuestion, at: str, p: str, notation: str) -> list[Column]:
    approximation = question.life.approximation.replace("exact", "constant_force")
    (lived, mean), (squared, square) = _LIVED[approximation], _SQUARED[approximation]
    method = "The chance of surviving the year of age, or the part of it that has gone."
    return [
        Column(f"{at}p", "Survival rate", symbol="p", formula=p, notation=notation, method=method),
        Column(
            f"{at}lived",
            "Mean share lived",
            symbol="a",
            formula=lived.format(p=f"[{at}p]"),
            notation=mean,
            method="The share of that time for which a life alive at its start expects to live.",
        ),
        Column(
            f"{at}squared",
            "Its mean square",
            symbol="b",
            formula=squared.format(p=f"[{at}p]", a=f"[{at}lived]"),
            notation=square,
            method="The expected square of that share.",
        ),
    ]


def _years(key: str, heading: str, symbol: str, formula: str, notation: str, method: str) -> Column:
    return Column(
        key,
        heading,
        symbol=symbol,
        formula=formula,
        notation=notation,
        method=method,
        style="annuity",
    )


def by_whole_age(question: SurvivalQuestion) -> list[Column]:
    """The complete expectation and the second moment at each birthday, worked back from the end."""
    p, key = "[year_p]", question.key
    first, *rest = _in_a_year(question, "year_", "1-[life_q]", "1 − q")
    mean = _years(
        "year_mean",
        "Complete expectation",
        "e̊",
        f"[year_lived]+{p}*[year_mean:next]",
        "a + p e̊′",
        "At this whole age: the time lived in the year, and a survivor's expectation a year on.",
    )
    square = _years(
        "year_square",
        "Second moment",
        "E[T²]",
        f"[year_squared]+{p}*([year_square:next]+[two]*[year_mean:next])",
        "b + p (E[T′²] + 2 e̊′)",
        "The expected square of the future lifetime, at this whole age.",
    )
    ends: tuple[Formula | float, ...] = (0, 0)
    if question.life.goes_on:
        later = "[year_squared:last]+[two]*[year_p:last]*[year_mean]"
        ends = (Formula("[year_lived:last]/[life_q:last]"), Formula(f"({later})/[life_q:last]"))
    return [
        replace(first, group="By whole age, for the complete expectation"),
        *rest,
        replace(mean, closing=ends[0], name=f"{key}_year_mean"),
        replace(square, closing=ends[1], name=f"{key}_year_square"),
    ]


def at_each_age(question: SurvivalQuestion) -> list[Column]:
    """The same at each of the question's ages: those at its last birthday, less what has gone."""
    lives = f"[at_{question.life.approximation.replace('exact', 'constant_force')}]"

    def found(key: str) -> str:
        return f"LOOKUP([at_whole],[life_age:all],[{key}:all])"

    first, *rest = _in_a_year(question, "at_", f"IF([at_lives]>0,{lives}/[at_lives],0)", "lₓ₊ₜ / l")
    total = _years(
        "at_total",
        "Years still to be lived",
        "Tₓ₊ₜ",
        f"[at_lives]*({found('year_mean')}-[at_part]*[at_lived])",
        "l (e̊ − s a)",
        "By all the survivors: those from the last birthday, less those lived since.",
    )
    since = "[at_part]*[at_part]*[at_squared]"
    squares = _years(
        "at_squares",
        "Sum of their squares",
        "Yₓ₊ₜ",
        f"[at_lives]*({found('year_square')}-{since})-[two]*[at_part]*[at_total]",
        "l (E[T²] − s² b) − 2 s Tₓ₊ₜ",
        "Likewise for the square of each survivor's future lifetime.",
    )
    totals = (replace(column, style="money") for column in (total, squares))
    return [replace(first, group="For the complete expectation"), *rest, *totals]


def integral(question: SurvivalQuestion, cells: LifeCells) -> Table:
    """Survival on the law itself, at enough points to integrate it."""
    points, weights = tanh_sinh(per_unit_for(question.life))
    numbers, method = range(1, len(points) + 1), "By the tanh-sinh rule for an integral."
    columns = [
        Column("number", "Point", values=numbers, method=method, style="whole", width=7),
        Column("point", "Share of the range", values=as_typed(points), method=method),
        Column("weight", "Weight", symbol="w", values=as_typed(weights), method=method),
    ]
    ranges = {"ever": ("For life", "[span]*[point]")}
    if question.has_term:
        ranges["during"] = ("Within the term", "[given_deferred]+[term_span]*[point]")
    for key, (group, formula) in ranges.items():
        time = _years(f"{key}_time", "Time", "t", formula, "", "That share of the way through.")
        *workings, alive = cells.alive_at(f"[{key}_time]", key)
        columns += [replace(time, group=group), *workings, alive]
    named = ("weight", "ever", "ever_time", "during")
    return Table(
        numbers,
        [replace(c, name=f"{question.key}_{c.key}") if c.key in named else c for c in columns],
    )


def working(question: SurvivalQuestion, cells: LifeCells) -> list[Column]:
    """The figures that the results are made from."""
    law, figures = question.life.mortality.law, list[Column]()
    if question.is_for_life:
        method = "The expected square of the whole years still to be lived."
        squares = "SUMPRODUCT(([life_year:all]+[life_year:all]-1)*[alive:all])+1"
        if question.life.goes_on:
            wait = "MAX([life_year:all])+1/[last_rate]"
            squares = f"[rows_square]+[tail]*([two]*({wait})-1)"
            figures += _tail()
        figures += [
            _years(
                "curtate_square", "Second moment of K", "E[K²]", squares, "Σ (2t − 1) ₜpₓ", method
            )
        ]
    if is_integrated(question):
        assert law
        span = "1+SUMPRODUCT(1*([life_lives:all]/MAX([life_lives:all])>[rounding]*[rounding]))"
        if law.name == "de_moivre":
            span = cells.on_its_law(f"[omega]-({cells.rated(cells.age)})")
        method = "After this long, nobody or next to nobody is alive."
        figures.append(_years("span", "Range of the integral", "", span, "", method))
        if question.has_term:
            within = "MAX(0,MIN([given_term],[span]-[given_deferred]))"
            method = "As much of the term as falls within that range."
            figures.append(_years("term_span", "Its range, for the term", "", within, "", method))
        square = "[two]*[span]*SUMPRODUCT([weight:all]*[ever_time:all]*[ever:all])"
    else:
        square = "[at_squares:first]/[lives]"
    method = "The expected square of the future lifetime."
    last = _years("complete_square", "Second moment of T", "E[T²]", square, "2 ∫ t ₜpₓ dt", method)
    return figures + [last] * question.is_for_life


def _tail() -> list[Column]:
    squares = "SUMPRODUCT(([life_year:all]+[life_year:all]-1)*[alive:all])+1"
    tail = "[alive:last]*(1-[last_rate])/[last_rate]"
    return [
        _years("last_rate", "Last death rate", "", "[life_q:last]", "", "It goes on for ever."),
        _years("tail", "Whole years lived past the rows", "", tail, "", "A geometric series."),
        _years("rows_square", "Squares within the rows", "", squares, "", "Their part of E[K²]."),
    ]


def results(question: SurvivalQuestion) -> list[Column]:
    is_summed = is_integrated(question)
    found = []
    if question.is_for_life:
        found += [
            _years(
                "curtate_expectation",
                "Curtate expectation of life",
                "eₓ",
                "SUM([alive:later])" + "+[tail]" * question.life.goes_on,
                "Σ ₜpₓ, for t = 1, 2, …",
                "The mean of K, the whole years still to be lived.",
            ),
            _variance("curtate", "K", "eₓ"),
            _years(
                "complete_expectation",
                "Complete expectation of life",
                "e̊ₓ",
                "[span]*SUMPRODUCT([weight:all],[ever:all])"
                if is_summed
                else "[at_total:first]/[lives]",
                "∫ ₜpₓ dt" + " = Tₓ / lₓ" * (not is_summed),
                "The mean of T, the future lifetime.",
            ),
            _variance("complete", "T", "e̊ₓ"),
        ]
    if question.has_term:
        waits, start = ("ᵤ|", "u") if question.deferred else ("", "0")
        found += [
            _years(
                "temporary_curtate_expectation",
                "Whole years lived in the term",
                f"{waits}eₓ:ₙ⌉",
                "SUMPRODUCT([in_term:all],[alive:all])",
                f"Σ ₜpₓ, for {start} < t ≤ {start} + n".replace("0 + ", ""),
                "The temporary curtate expectation of life.",
            ),
            _years(
                "temporary_complete_expectation",
                "Time lived in the term",
                f"{waits}e̊ₓ:ₙ⌉",
                "[term_span]*SUMPRODUCT([weight:all],[during:all])"
                if is_summed
                else "([at_total:middle]-[at_total:last])/[lives]",
                f"∫ ₜpₓ dt, from {start} to {start} + n".replace("0 + ", ""),
                "The temporary complete expectation of life.",
            ),
        ]
    return [replace(figure, style="annuity result") for figure in found]


def _variance(kind: str, letter: str, mean: str) -> Column:
    return _years(
        f"{kind}_variance",
        f"Variance of the {kind} lifetime",
        f"Var[{letter}]",
        f"[{kind}_square]-[{kind}_expectation]*[{kind}_expectation]",
        f"E[{letter}²] − {mean}²",
        "The second moment, less the square of the mean.",
    )
