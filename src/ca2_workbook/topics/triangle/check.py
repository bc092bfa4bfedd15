"""The second route. It rolls the latest diagonal forward, at the prices of the first period."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import Check
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import fixed, in_year, typed
from ca2_workbook.topics.topic import SecondRoute
from ca2_workbook.topics.triangle.question import RunOff

_NONE = f'"{NOT_AVAILABLE}"'
_AMOUNTS = ("reserve", "error", "ultimate", "bf_reserve", "bf_ultimate")
_METHOD = "The latest diagonal is rolled forward, and Mack's variances are found by recursion."


def second_route(triangle: RunOff) -> SecondRoute:
    note = "After the last development."
    tables = [
        Table(triangle.rows, [*_diagonals(triangle), *_by_origin(triangle)]),
        Table(triangle.links, list(_by_link(triangle)), note),
    ]
    if triangle.has_inflation:
        tables.append(_past_prices(triangle))
    if triangle.future:
        tables.append(Table(triangle.future, list(_by_period(triangle)), "All is paid."))
    interest = InterestCells(triangle, triangle.interest).figures if triangle.interest else []
    figures = [
        *_totals(triangle),
        *interest,
        *_of_each_link(triangle),
        *_of_each_diagonal(triangle),
    ]
    amounts = [*_AMOUNTS, *(f"{key}s" for key in _AMOUNTS), "payments", "discounted_reserve"]
    least = dict.fromkeys([*amounts, "outstanding", "bf_outstanding"], "[floor]*[size]")
    return SecondRoute(_METHOD, figures, tables, list(_of_the_data(triangle)), least)


def _of_the_data(triangle: RunOff) -> Iterator[Check]:
    """Engines differ on a blank in a sum, so the typed cells are counted."""
    yield Check("Every typed claim is a number", "ABS([numbers]-[numbers_built])", tolerance="")
    for field in (field for field in ("premiums", "loss_ratios") if getattr(triangle, field)):
        cells = f"[{triangle.key}.given_{field}:all]"
        faults = f"ABS(COUNT({cells})-COUNT([age:all]))+1*(MIN({cells})<0)"
        yield Check(f"Each of the {field.replace('_', ' ')} is 0 or more", faults, tolerance="")


def _diagonals(triangle: RunOff) -> Iterator[Column]:
    yield counter("origin", "Origin", triangle.rows, "Known claims")
    yield Column("age", "Periods seen", values=triangle.ages, method="As built.", style="whole")
    if triangle.has_inflation:
        yield Column(
            "began", "Periods before", values=triangle.starts, method="As built.", style="whole"
        )
    for k in range(1, triangle.last_age + 1):
        formula = typed(triangle, f"claims{k}")
        if triangle.has_inflation:
            earlier = f"-{typed(triangle, f'claims{k - 1}')}" * (triangle.is_cumulative and k > 1)
            formula = f"({formula}{earlier})/INDEX([index:all],[began]+[c:{k}])"
        if k > 1 and (triangle.has_inflation or not triangle.is_cumulative):
            formula += f"+[known{k - 1}]"
        method = "Cumulative, and at the first period's prices if there is inflation."
        known = worked(f"known{k}", f"Age {k}", formula, method)
        yield replace(known, rows=triangle.seen(k), family="Known claims at each age")
    formula = f"INDEX([known1..known{triangle.last_age}:row],1,[age])"
    latest = worked("diagonal0", "Latest", formula, "The last known claims.")
    yield replace(latest, group="Rolled forward")
    for t in triangle.future:
        factor = f"INDEX([step1..steps_end],MIN([age]+[t:{t}]-1,ROWS([step1..steps_end])))"
        method = "The diagonal before, times the factor for the age then reached."
        rolled = worked(f"diagonal{t}", f"After {t}", f"[diagonal{t - 1}]*{factor}", method)
        yield replace(rolled, family="Claims after each future period")
    for t in triangle.future if triangle.has_inflation else ():
        formula = f"[owed{t - 1}]+" * (t > 1) + f"([diagonal{t}]-[diagonal{t - 1}])*[later:{t}]"
        owed = worked(f"owed{t}", f"Paid by {t}", formula, "Each rise, at its period's prices.")
        yield replace(owed, family="Paid by each future period")


def _by_origin(triangle: RunOff) -> Iterator[Column]:
    last = len(triangle.future)
    owed = f"[owed{last}]" if triangle.has_inflation and last else f"[diagonal{last}]-[diagonal0]"
    yield replace(worked("reserves", "Reserve", owed, "What the diagonal gains."), group="Results")
    if not triangle.has_inflation:
        yield worked("ultimates", "Ultimate", f"[diagonal{last}]", "The last diagonal.")
    if triangle.premiums:
        ratio = typed(triangle, "loss_ratios" if triangle.loss_ratios else "loss_ratio")
        yield worked("prior", "Expected", f"{typed(triangle, 'premiums')}*{ratio}", "As typed.")
        credibility = "1/INDEX([onward:closed],[age])"
        yield worked("z", "Credibility", credibility, "The share developed.", "factor")
        method = "The chain ladder's ultimate and the expected claims, weighted by credibility."
        yield worked("bf_ultimates", "BF ultimate", "[z]*[ultimates]+(1-[z])*[prior]", method)
        yield worked("bf_reserves", "BF reserve", "[bf_ultimates]-[diagonal0]", "Less the latest.")
    if triangle.has_errors:
        process = "[diagonal0]*INDEX([per_claim:closed],[age])"
        yield worked("process", "Process variance", process, "In proportion to the latest.")
        is_defined = "AND(INDEX([is_known:closed],[age])=1,[diagonal0]>=0)"
        variance = "[process]+[diagonal0]*[diagonal0]*INDEX([per_square:closed],[age])"
        formula = f"IF({is_defined},SQRT({variance}),{_NONE})"
        yield worked("errors", "Standard error", formula, "With the estimation variance.")


def _by_link(triangle: RunOff) -> Iterator[Column]:
    def backward(key: str, heading: str, formula: str, end: Formula | float) -> Column:
        method = "By recursion from the last development."
        return Column(key, heading, formula=formula, closing=end, method=method, style="factor")

    def listed(key: str) -> str:
        last = triangle.links[-1]
        return f"INDEX([{key}1..{key}{last}],[k])" if last > 1 else f"[{key}1]"

    yield counter("k", "Period", triangle.links, "By development")
    yield worked("factors", "Factor", listed("step"), "From the list on the right.", "factor")
    tail = 1 if triangle.tail is None else Formula(typed(triangle, "tail"))
    yield backward("onward", "To ultimate", "[factors]*[onward:next]", tail)
    if not triangle.has_errors:
        return
    yield worked("base", "Sum of claims", listed("base"), "From the list on the right.")
    yield worked("sigma", "Variance", listed("sigma"), "From the list on the right.")
    carried = "IF(ISNUMBER([sigma]),[sigma]*[onward:next]*[onward:next],0)"
    yield worked("carried", "Carried to ultimate", carried, "Times the later factors squared.")
    yield backward("is_known", "All known", "ISNUMBER([sigma])*[is_known:next]", 1)
    yield backward("per_claim", "Process, per 1", "[carried]+[factors]*[per_claim:next]", 0)
    squared = "[carried]/[base]+[factors]*[factors]*[per_square:next]"
    yield backward("per_square", "Estimation, per 1", squared, 0)
    joining = "SUMPRODUCT(([age:all]=[k])*[diagonal0:all])"
    method = "The claims of all origins that are projected by this factor."
    moving = worked(
        "moving", "Projected", f"{joining}+[moving:previous]*[factors:previous]", method
    )
    yield replace(moving, opening=Formula(joining))
    shared = "[carried]*[moving]*[moving]/[base]"
    yield worked("shared", "Estimation, all origins", shared, "They share the factor's error.")


def _yearly(triangle: RunOff, periods: str) -> tuple[str, str]:
    """Formulas for the year that so many periods reach into, and for a period's share of one."""
    if triangle.frequency == 1:
        return periods, ""
    frequency = fixed(triangle, "frequency")
    return f"INT(({periods}-1)/{frequency})+1", f"/{frequency}"


def _past_prices(triangle: RunOff) -> Table:
    year, share = _yearly(triangle, "[c]-1")
    rate = in_year(triangle, "past_inflation", triangle.past_inflation, "[past_year]")
    later = triangle.past[1:]
    index = worked("index", "Prices", f"[index:previous]*EXP(LN(1+[past_rate]){share})", "From 1.")
    columns = [
        counter("c", "Calendar period", triangle.past, "Past prices"),
        replace(worked("past_year", "Year", year, "Of inflation.", "whole"), rows=later),
        replace(worked("past_rate", "Inflation", rate, "As typed.", "percent"), rows=later),
        replace(index, opening=1, style="factor"),
    ]
    return Table(triangle.past, columns)


def _by_period(triangle: RunOff) -> Iterator[Column]:
    year, share = _yearly(triangle, "[t]")
    totals = f"[total0..total{triangle.future[-1]}]"
    yield counter("t", "Period ahead", triangle.future, "By calendar period")
    if triangle.has_inflation or triangle.interest:
        yield worked("year", "Year", year, "In which the period falls.", "whole")
    if triangle.has_inflation:
        rate = in_year(triangle, "future_inflation", triangle.future_inflation, "[year]")
        yield worked("inflation", "Inflation", rate, "As typed.", "percent")
        rise = f"EXP(LN(1+[inflation]){share})"
        later = worked("later", "Prices", f"[later:previous]*{rise}", "Carried on.", "factor")
        yield replace(later, opening=Formula(f"[index:last]*{rise}"))
    rise = f"INDEX({totals},[t]+1)-INDEX({totals},[t])"
    yield worked("payments", "Payments", rise, "The rise in the total of all origins.")
    if triangle.interest:
        rate = InterestCells(triangle, triangle.interest).in_year("[year]")
        yield worked("force", "Force", f"LN(1+{rate}){share}", "Of interest, a period.", "factor")
        worth = f"[payments]*EXP(-[force]*{typed(triangle, 'paid_at')})"
        method = "Of this period's payments and all later ones, at its start."
        value = worked("value", "Value", f"{worth}+EXP(-[force])*[value:next]", method)
        yield replace(value, closing=0)


def _totals(triangle: RunOff) -> Iterator[Column]:
    yield worked("reserve", "Reserve", "SUM([reserves:all])")
    if triangle.has_errors:
        total = "SQRT(SUM([process:all],[shared:all]))"
        formula = f"IF(COUNT([errors:all])=COUNT([age:all]),{total},{_NONE})"
        yield worked("error", "Standard error", formula)
    if triangle.interest:
        yield worked("discounted_reserve", "Discounted reserve", "[value:first]")
    methods = {"": ""} if not triangle.has_inflation else {}
    if triangle.premiums:
        yield worked("bf_reserve", "BF reserve", "SUM([bf_reserves:all])")
        methods["bf_"] = ", BF"
    for key, words in methods.items():
        yield worked(f"{key}ultimate", f"Ultimate{words}", f"SUM([diagonal0:all])+[{key}reserve]")
        if triangle.paid_to_date is not None:
            unpaid = f"SUM([{key}ultimates:all])-{typed(triangle, 'paid_to_date')}"
            yield worked(f"{key}outstanding", f"Outstanding{words}", unpaid)
    known = f"[known1..known{triangle.last_age}:to{len(triangle.origins)}]"
    yield worked("size", "Largest known claims", f"MAX(MAX({known}),-MIN({known}))")
    own = triangle.key
    cells = (
        f"[{own}.given_claims1..{own}.given_claims{triangle.last_age}:to{len(triangle.origins)}]"
    )
    yield worked("numbers", "Numbers in the typed triangle", f"COUNT({cells})", style="whole")
    is_completed_in_place = triangle.is_cumulative and not triangle.has_inflation
    count = (
        len(triangle.origins) * triangle.last_age if is_completed_in_place else sum(triangle.ages)
    )
    yield Column("numbers_built", "That count, as built", values=[count], style="whole")


def _of_each_link(triangle: RunOff) -> Iterator[Column]:
    links = triangle.links
    before = {k: f"[known{k}:to{triangle.seen(k + 1)[-1]}]" for k in links}
    for k in links:
        yield worked(f"base{k}", f"Claims that give factor {k}", f"SUM({before[k]})")
    for k in links:
        step = f"1+SUMPRODUCT([known{k + 1}:all]-{before[k]})/[base{k}]"
        step = typed(triangle, f"selected{k}") if triangle.is_selected(k) else step
        yield worked(f"step{k}", f"Factor {k}", step, style="factor")
    if triangle.tail is not None:
        yield worked("tail", "Tail factor", typed(triangle, "tail"), style="factor")
    yield Column("steps_end", "Factor thereafter", values=[1])
    if triangle.has_errors:
        yield from _variances(triangle, before)


def _variances(triangle: RunOff, before: Mapping[int, str]) -> Iterator[Column]:
    for k in triangle.links:
        rests_on = f",[lowest{k - 2}..lowest{k - 1}]" * (len(triangle.seen(k + 1)) == 1)
        lowest = f"MIN({before[k]},[step{k}]{rests_on})"
        yield worked(f"lowest{k}", f"Lowest figure behind variance {k}", lowest)
    for k in triangle.links:
        after, earlier = f"[known{k + 1}:all]", f"[sigma{k - 2}]"
        spread = f"SUMPRODUCT(({after}/{before[k]}-[step{k}])^[two],{before[k]})"
        variance = f"{spread}/(COUNT({after})-1)"
        if len(triangle.seen(k + 1)) == 1:
            variance = f"MIN({earlier},[sigma{k - 1}])^[two]/({earlier}+({earlier}=0))"
        yield worked(f"sigma{k}", f"Variance {k}", f'IF([lowest{k}]>0,{variance},"none")')


def _of_each_diagonal(triangle: RunOff) -> Iterator[Column]:
    if not triangle.future:
        return
    start = worked("total0", "Total now", "SUM([diagonal0:all])")
    yield replace(start, values=[0]) if triangle.has_inflation else start
    key = "owed" if triangle.has_inflation else "diagonal"
    for t in triangle.future:
        yield worked(f"total{t}", f"Total after {t}", f"SUM([{key}{t}:all])")
