"""The second route. It deflates the cover, and integrates the chance of a larger claim across it.

With S that chance, a payment has the mean ∫ S(x) dx and the mean square ∫ 2 (x − d) S(x) dx.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE
from ca2_workbook.topics.claims.question import CHART_POINTS, ClaimsCover
from ca2_workbook.topics.claims.trials import at_each_trial
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.topic import SecondRoute

_METHOD = "The cover is deflated, and the chance of a larger claim is integrated across it."


def _figure(key: str, heading: str, formula: str) -> Column:
    return Column(key, heading, formula=formula, style="general")


def second_route(cover: ClaimsCover) -> SecondRoute:
    given = partial(typed, cover)
    growth = f"EXP({given('years')}*LN(1+{given('inflation')}))" if cover.has("inflation") else "1"
    figures = [
        _figure("k", "Growth in claims", growth),
        _figure("d", "Deductible, deflated", f"{given('deductible')}/[k]"),
    ]
    if cover.has("limit"):
        figures.append(_figure("u", "Top of the layer, deflated", f"[d]+{given('limit')}/[k]"))
    laws = {"exponential": _exponential, "pareto": _pareto, "lognormal": _lognormal, "": _listed}
    figures += laws[cover.law](cover)
    tables = [_by_claim(cover)] if cover.sizes else []
    if cover.has("chart_to"):
        tables.append(_chart(cover, figures))
    # Rounding is in proportion to the claims, however little of them is paid.
    size = "[floor]*[k]*([d]+[typical])"
    floors = {
        "mean_payment": size,
        "deviation": f"[floor]+{size}*SQRT([payments_a_year])",
        "premium": "[floor]*[floor]",
    }
    least = {"mean_payment": "[least_mean_payment]", "premiums": "[least_premiums]"}
    floors["premiums"] = f"{size}*{given('claims_a_year')}"
    for side in ("", "pure_", "gross_", "ceded_", "retained_"):
        least |= {f"{side}{key}": f"[least_{key}]" for key in ("premium", "deviation")}
    figures += [
        _figure(f"least_{key}", f"Floor for the {key.replace('_', ' ')}", floor)
        for key, floor in floors.items()
    ]
    figures = [*_results(cover), *figures]
    return SecondRoute(_METHOD, figures, tables, list(_of_the_inputs(cover)), least)


def _chart(cover: ClaimsCover, working: Sequence[Column]) -> Table:
    deductible = f"{typed(cover, 'chart_to')}/[point:last]*[point]/[k]"
    premium = f"{typed(cover, 'claims_a_year')}*[k]*[trial_first]"
    if cover.may_be_infinite:
        premium = f'IF(ISNUMBER([trial_first]),{premium},"{INFINITE}")'
    if cover.sizes:
        # The sum of the claims, each capped at this level.
        capped = "SUMPRODUCT([claim:all]+([claim:all]>{0})*({0}-[claim:all]))".format
        top = _figure(
            "top", "Capped at the top", capped("[u]") if cover.has("limit") else "SUM([claim:all])"
        )
        first = _figure("first", "The first moment", f"([top]-{capped('[d]')})/COUNT([n:all])")
        working = [*(line for line in working if line.key == "u"), top, first]
    columns = [
        Column("point", "Point", values=CHART_POINTS, style="whole", group="The chart"),
        _figure("trial_d", "Deductible, deflated", deductible),
        *at_each_trial(working, ["top", "first"]),
        _figure("premiums", "Pure premium", premium),
    ]
    return Table(CHART_POINTS, [replace(c, method="At each point of the chart.") for c in columns])


def _of_the_inputs(cover: ClaimsCover) -> Iterator[Check]:
    if cover.sizes:
        yield count_check("Every claim is a number, 0 or more", "SUM([is_invalid:all])")
    if cover.has("expense_share") and cover.has("profit_share"):
        shares = f"{typed(cover, 'expense_share')}+{typed(cover, 'profit_share')}"
        yield count_check("Expenses and profit leave some of the premium", f"1*({shares}>=1)")


def _results(cover: ClaimsCover) -> Iterator[Column]:
    def given(field: str) -> str:
        return typed(cover, field) if cover.has(field) else "0"

    def result(key: str, heading: str, formula: str, needs: str = "[first]") -> Column:
        finite = f'IF(ISNUMBER({needs}),{formula},"{INFINITE}")'
        return _figure(key, heading, finite if cover.may_be_infinite else formula)

    claims = given("claims_a_year")
    yield result("pure_premium", "Pure premium", f"{claims}*[k]*[first]")
    yield result("deviation", "Standard deviation", f"[k]*SQRT({claims}*[second])", "[second]")
    yield _figure("chance_of_payment", "Chance that a claim is paid", "[above]")
    yield _figure("payments_a_year", "Payments a year", f"{claims}*[above]")
    if cover.law in ("exponential", "pareto"):
        yield result("mean_payment", "Mean payment", "[k]*[per_payment]")
    else:
        formula = f'IF([above]>0,[k]*[first]/[above],"{NOT_AVAILABLE}")'
        yield _figure("mean_payment", "Mean payment", formula)
    for key, whole, needs in (
        ("premium", "pure_premium", "[first]"),
        ("deviation", "deviation", "[second]"),
    ):
        if cover.has("quota_share"):
            yield result(f"ceded_{key}", f"Ceded {key}", f"[{whole}]*{given('quota_share')}", needs)
            yield result(f"retained_{key}", f"Retained {key}", f"[{whole}]-[ceded_{key}]", needs)
    if cover.is_loaded:
        expenses = f"{given('fixed_expense')}+{given('claim_expense')}*[payments_a_year]"
        yield _figure("expenses", "Expenses that are not a share", expenses)
        left = f"1-{given('profit_share')}-{given('expense_share')}"
        yield _figure("left", "Share of the premium left for the rest", left)
        outgo = f"[pure_premium]+[pure_premium]*{given('risk_loading')}+[expenses]"
        yield result("gross_premium", "Gross premium", f"({outgo})/[left]")


def _moments(per_payment: str, square: str) -> Iterator[Column]:
    """From the integrals of S(x) / S(d), which keep their digits however small S(d) is."""
    yield _figure("per_payment", "Mean, if paid", per_payment)
    yield _figure("square", "Mean square, if paid", square)
    for key, moment in (("first", "[per_payment]"), ("second", "[square]")):
        yield _figure(
            key, f"The {key} moment", f'IF({moment}="{INFINITE}",{moment},[above]*{moment})'
        )


def _exponential(cover: ClaimsCover) -> Iterator[Column]:
    yield _figure("typical", "Mean claim", typed(cover, "mean"))
    yield _figure("above", "S(d)", "EXP(-[d]/[typical])")
    width = "([u]-[d])/[typical]" if cover.has("limit") else "[far_out]"
    yield _figure("width", "Width of the layer, in means", width)
    square = "[two]*[typical]^[two]*(1-(1+[width])*EXP(-[width]))"
    yield from _moments("[typical]-[typical]*EXP(-[width])", square)


def _pareto(cover: ClaimsCover) -> Iterator[Column]:
    yield _figure("typical", "Scale", typed(cover, "scale"))
    yield _figure("alpha", "Shape", typed(cover, "alpha"))
    yield _figure("above", "S(d)", "EXP(-[alpha]*LN(1+[d]/[typical]))")
    yield _figure("low", "Scale and deductible", "[typical]+[d]")
    if not cover.has("limit"):
        square = "[two]*[low]*[low]*(1/([alpha]-[two])-1/([alpha]-1))"
        yield from _moments(
            f'IF([alpha]<=1,"{INFINITE}",[low]/([alpha]-1))',
            f'IF([alpha]<=[two],"{INFINITE}",{square})',
        )
        return
    yield _figure("high", "Scale and top", "[typical]+[u]")
    yield _figure("through", "S(u) / S(d)", "([low]/[high])^[alpha]")
    for key, n in (("zeroth", "1"), ("weighted", "[two]")):
        ends = f"([low]^{n}-[through]*[high]^{n})/([alpha]-{n})"
        formula = f"IF([alpha]={n},[low]^{n}*LN([high]/[low]),{ends})"
        yield _figure(key, f"The {key} integral", formula)
    yield from _moments("[zeroth]", "[two]*([weighted]-[low]*[zeroth])")


def _lognormal(cover: ClaimsCover) -> Iterator[Column]:
    if cover.has("size_deviation"):
        yield _figure("mean", "Mean claim", typed(cover, "mean"))
        mean_square = f"[mean]*[mean]+{typed(cover, 'size_deviation')}^[two]"
        yield _figure("mean_square", "Its mean square", mean_square)
        yield _figure("typical", "Median claim", "[mean]*[mean]/SQRT([mean_square])")
        yield _figure("sigma", "Sigma", "SQRT(LN([mean_square]/[mean]/[mean]))")
    else:
        yield _figure("typical", "Median claim", f"EXP({typed(cover, 'mu')})")
        yield _figure("sigma", "Sigma", typed(cover, "sigma"))
        yield _figure("mean", "Mean claim", "[typical]*SQRT(EXP([sigma]*[sigma]))")
        yield _figure("mean_square", "Its mean square", "[mean]*[mean]*EXP([sigma]*[sigma])")
    yield _figure("a", "Deviations above d", "IF([d]>0,LN([typical]/[d])/[sigma],[far_out])")
    top = "LN([typical]/[u])/[sigma]" if cover.has("limit") else "-[far_out]"
    yield _figure("b", "Deviations above the top", top)
    yield _figure("above", "S(d)", "NORMSDIST([a])")
    for n, (moment, shift) in enumerate(
        (("[mean]", "[sigma]"), ("[mean_square]", "[two]*[sigma]")), 1
    ):
        yield _figure(f"side{n}", "The nearer tail", f"IF([a]+{shift}>0,-1,1)")
        ends = f"NORMSDIST([side{n}]*([a]+{shift}))-NORMSDIST([side{n}]*([b]+{shift}))"
        yield _figure(f"within{n}", f"Moment {n} within the cover", f"{moment}*ABS({ends})")
    first, second = "[within1]-[d]*[above]", "[within2]-[d]*[d]*[above]-[two]*[d]*[first]"
    if cover.has("limit"):
        first, second = f"{first}+[u]*NORMSDIST([b])", f"{second}+[u]*[u]*NORMSDIST([b])"
    yield _figure("first", "The first moment, by parts", first)
    yield _figure("second", "The second moment, by parts", second)


def _by_claim(cover: ClaimsCover) -> Table:
    def column(key: str, heading: str, formula: str, method: str) -> Column:
        return Column(key, heading, formula=formula, method=method, style="general")

    numbers, claim, cell = range(1, len(cover.sizes) + 1), "[claim]", typed(cover, "sizes")
    capped = f"MIN({claim},[u])" if cover.has("limit") else claim
    columns = [
        Column("n", "Claim", values=numbers, method="As listed.", style="whole", group="Deflated"),
        column("claim", "Amount", cell, "As typed."),
        column("is_invalid", "Not valid", f"1-ISNUMBER({cell})*({claim}>=0)", "Blank or negative."),
        column("exceeds", "Exceeds", f"1*({claim}-[d]>[d]*[tie])", "Whether it is paid."),
        column(
            "layer", "In the layer", f"{capped}-MIN({claim},[d])", "What lies between its ends."
        ),
        column("layer_squared", "Squared", "[layer]*[layer]", "For the second moment."),
    ]
    return Table(numbers, columns)


def _listed(cover: ClaimsCover) -> Iterator[Column]:
    yield _figure("typical", "Largest claim", "MAX([claim:all])")
    yield _figure("above", "S(d)", "SUM([exceeds:all])/COUNT([n:all])")
    yield _figure("first", "The first moment", "AVERAGE([layer:all])")
    yield _figure("second", "The second moment", "AVERAGE([layer_squared:all])")
