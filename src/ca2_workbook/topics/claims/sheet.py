"""The premium, with its working."""

from collections.abc import Iterator

from ca2_workbook.common.parameters import row
from ca2_workbook.layout.blocks import Column, Link, Sheet, Table
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE
from ca2_workbook.topics.claims import chart, laws
from ca2_workbook.topics.claims.question import TIE, ClaimsCover
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.squares import TWO
from ca2_workbook.topics.shared.typed_cells import TypedCells
from ca2_workbook.topics.topic import Model

SETTINGS = (
    TWO,
    row("Far into a normal tail", 1000, "general", "far_out", "Stands in for ln 0.", "far_out"),
    row(
        "Margin for a tie",
        TIE,
        "difference",
        "tie",
        "A claim this near a deductible is not paid.",
        "claim_tie",
    ),
)
_INPUTS = (
    ("claims_a_year", "Claims a year, before any deductible", "general", "λ", ""),
    ("mean", "Mean claim", "money", "", ""),
    ("size_deviation", "Standard deviation of a claim", "money", "", ""),
    ("alpha", "Pareto shape", "general", "α", ""),
    ("scale", "Pareto scale", "money", "", ""),
    ("mu", "Lognormal mu", "general", "", ""),
    ("sigma", "Lognormal sigma", "general", "σ", ""),
    ("deductible", "Deductible", "money", "d", ""),
    ("limit", "Limit on a payment", "money", "L", ""),
    ("inflation", "Claims inflation", "percent", "j", "a year"),
    ("years", "Years of inflation", "general", "n", ""),
    ("quota_share", "Quota share, ceded", "percent", "q", ""),
    ("risk_loading", "Loading on the pure premium", "percent", "ξ", ""),
    ("claim_expense", "Expense for each payment", "money", "c", ""),
    ("fixed_expense", "Fixed expense a year", "money", "F", ""),
    ("expense_share", "Expenses, of the gross premium", "percent", "e", ""),
    ("profit_share", "Profit, of the gross premium", "percent", "p", ""),
    ("chart_to", "Largest deductible on the chart", "money", "", ""),
)


def model(cover: ClaimsCover) -> Model:
    cells = TypedCells(cover)
    for field, label, style, symbol, unit in _INPUTS:
        if cover.has(field):
            cells.add(field, label, cover.value(field), style, symbol, unit)
    sheets = {"Each claim's payment": _listed_claims(cover)} if cover.sizes else {}
    if cover.sizes:
        cells.fix("claims_listed", "Claims listed", len(cover.sizes))
    if cover.has("chart_to"):
        sheets["Other deductibles"] = chart.sheet(cover)
    sizes = f"{cover.law.capitalize()} claims" if cover.law else f"{len(cover.sizes):,} real claims"
    terms = ["a deductible"] * bool(cover.deductible) + ["a limit"] * cover.has("limit")
    description = sizes + f", with {' and '.join(terms)}" * bool(terms)
    words: dict[str, str | Link] = {"Sizes of claims": cover.source or sizes}
    first = first_sheet(
        cells,
        f"{description}. Their number is Poisson.",
        list(_results(cover)),
        working={
            "The law": list(laws.parameters(cover)),
            "One claim": laws.payment(cover),
        },
        words=words | {label: Link(sheet.name) for label, sheet in sheets.items()},
        charts=[chart.CHART] * cover.has("chart_to"),
    )
    is_unpaid = cover.sizes and cover.typical_size <= cover.deductible * (1 + TIE)
    warnings = (
        ["no claim in the list exceeds the deductible, so nothing is paid."] if is_unpaid else []
    )
    return Model(description, [first, *sheets.values()], warnings=warnings, source=cover.source)


def _results(cover: ClaimsCover) -> Iterator[Column]:
    def result(key: str, heading: str, relation: str, formula: str, method: str) -> Column:
        symbol, _, notation = relation.rpartition(" = ")
        style = "factor" if key in ("chance_of_payment", "payments_a_year") else "money"
        moment = "[paid_squared]" if key == "deviation" else "[paid]"
        return Column(
            key,
            heading,
            symbol=symbol,
            formula=laws.unless_infinite(cover, moment, formula) if style == "money" else formula,
            notation=notation,
            method=method,
            style=f"{style} result",
        )

    formula, method = "[payments_a_year]*[paid]", "The payments expected in a year."
    yield result("pure_premium", "Pure premium", "P = λ S(d) E[Y]", formula, method)
    formula, method = "SQRT([payments_a_year]*[paid_squared])", "Of a compound Poisson total."
    yield result(
        "deviation", "Standard deviation of a year's total", "D = √ (λ S(d) E[Y²])", formula, method
    )
    method = "That a claim exceeds the deductible."
    yield result("chance_of_payment", "Chance that a claim is paid", "S(d)", "[chance]", method)
    formula, method = "[given_claims_a_year]*[chance]", "The claims that exceed the deductible."
    yield result("payments_a_year", "Payments a year", "λ S(d)", formula, method)
    formula = (
        "[paid]"
        if cover.law in ("exponential", "pareto")
        else f'IF([chance]>0,[paid],"{NOT_AVAILABLE}")'
    )
    yield result("mean_payment", "Mean payment", "E[Y]", formula, "Of the payments that are made.")
    if cover.has("quota_share"):
        yield from _shared_out(cover, "ceded", "[given_quota_share:cell]", "q")
        yield from _shared_out(cover, "retained", "(1-[given_quota_share:cell])", "(1 − q)")
    if cover.is_loaded:
        yield result("gross_premium", "Gross premium", *_loaded(cover), "With its loadings.")


def _shared_out(cover: ClaimsCover, side: str, share: str, symbol: str) -> Iterator[Column]:
    for key, heading, whole, letter in (
        ("premium", "Pure premium", "[pure_premium]", "P"),
        ("deviation", "Standard deviation", "[deviation]", "D"),
    ):
        or_infinite = f'IF(AND({share}>0,{whole}="{INFINITE}"),{whole},{share}*N({whole}))'
        yield Column(
            f"{side}_{key}",
            f"{heading} {side}",
            formula=or_infinite if cover.may_be_infinite else f"{share}*{whole}",
            notation=f"{symbol} {letter}",
            method="A quota share divides every payment in the same proportion.",
            style="money result",
        )


def _loaded(cover: ClaimsCover) -> tuple[str, str]:
    """The notation and the formula of the gross premium, with only the loadings that it has."""

    def given(*parts: tuple[str, str, str]) -> tuple[str, str]:
        used = [part for part in parts if cover.has(part[0])]
        return "".join(words for _, words, _ in used), "".join(cells for _, _, cells in used)

    costs = given(
        ("risk_loading", " (1 + ξ)", "*(1+[given_risk_loading:cell])"),
        ("claim_expense", " + λ S(d) c", "+[payments_a_year:cell]*[given_claim_expense:cell]"),
        ("fixed_expense", " + F", "+[given_fixed_expense:cell]"),
    )
    shares = given(
        ("expense_share", " − e", "-[given_expense_share:cell]"),
        ("profit_share", " − p", "-[given_profit_share:cell]"),
    )
    notation, formula = f"P{costs[0]}", f"[pure_premium]{costs[1]}"
    if not shares[0]:
        return f"G = {notation}", formula
    return f"G = ({notation}) / (1{shares[0]})", f"({formula})/(1{shares[1]})"


def _listed_claims(cover: ClaimsCover) -> Sheet:
    numbers, excess = range(1, len(cover.sizes) + 1), "[is_paid]*([size]-[given_deductible])"
    columns = [
        Column("n", "Claim", values=numbers, method="In the order given.", style="whole"),
        Column(
            "given_sizes",
            "Amount",
            values=cover.sizes,
            method="As given.",
            style="money",
            role="data",
            limits=cover.limits("sizes"),
        ),
        Column(
            "size",
            "Amount to be covered",
            symbol="X",
            formula="[given_sizes]" + "*[growth]" * cover.has("inflation"),
            method="After any inflation.",
            name=f"{cover.key}_sizes",
            style="money",
        ),
        Column(
            "is_paid",
            "Is it paid?",
            formula="1*([size]>[given_deductible]*(1+[tie]))",
            method="Whether it exceeds the deductible.",
            style="yes",
        ),
        Column(
            "payment",
            "Payment",
            symbol="Y",
            formula=f"MIN({excess},[given_limit])" if cover.has("limit") else excess,
            method="The claim less the deductible, and at most any limit.",
            style="money",
        ),
        Column(
            "payment_squared",
            "Its square",
            symbol="Y²",
            formula="[payment]^[two]",
            method="For the variance.",
            style="squared",
        ),
    ]
    purpose = "Each claim is taken to be as likely as any other. Change any yellow cell."
    title, table = f"{cover.name}: the claims", Table(numbers, columns)
    return Sheet(cover.tab("sizes"), title, purpose, [table], key=cover.key)
