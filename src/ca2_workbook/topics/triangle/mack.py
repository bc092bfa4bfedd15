"""Mack's (1993) standard errors."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Beside, Block, Column, Lines, Sheet, Table
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.triangle.grids import (
    age_column,
    money_style,
    origin_column,
    picked,
    wide_sheet,
)
from ca2_workbook.topics.triangle.question import RunOff

_NONE = f'"{NOT_AVAILABLE}"'


def root(square: str) -> str:
    return f"IF({square}={_NONE},{_NONE},SQRT({square}))"


def errors(triangle: RunOff) -> Column:
    return Column(
        "errors",
        "Standard error",
        symbol="s.e.",
        formula=root("[mse]"),
        notation="√ mse",
        method="Mack's standard error of the reserve. The errors do not add up to the total's.",
        style=f"{money_style(triangle)} result",
    )


def sheet(triangle: RunOff) -> Sheet:
    by_origin, total = (
        _by_origin(triangle),
        Column(
            "total_mse",
            "Total, with the covariances",
            formula=f"IF(COUNT([mse:all])=COUNT([mack_age:all]),SUM([mse:all],[covariance:all]),{_NONE})",
            notation="Σ mse + Σ covariances",
            method="The mean squared error of the total reserve.",
            style="round_money",
        ),
    )
    note = "Nothing is uncertain after the last development."
    stacks: dict[int, list[Block]] = {
        0: [Table(triangle.rows, by_origin), Lines([total], (len(by_origin) - 2, 1), False)],
        len(by_origin) + 1: [Table(triangle.links, list(_by_link(triangle)), note, "Last")],
    }
    purpose = (
        "Mack (1993): mse = U² Σ (σ² / f²) (1 / C + 1 / S), over the periods still to come. "
        "The last variance follows his rule, and is not extrapolated as some packages do."
    )
    whole = wide_sheet(triangle, "Mack", "standard errors", purpose, [Beside(stacks)])
    return replace(whole, holds_first_column=False)


def _by_origin(triangle: RunOff) -> list[Column]:
    def square(key: str, heading: str, formula: str, notation: str, method: str) -> Column:
        style = money_style(triangle)
        return Column(key, heading, formula=formula, notation=notation, method=method, style=style)

    def from_now(key: str) -> str:
        return f"INDEX([{key}:closed],[mack_age])"

    is_defined = f"AND({from_now('unfit_onward')}=0,[latest]>=0)"
    return [
        origin_column(triangle, "mack_origin"),
        replace(age_column(triangle, "mack_age"), values=(), formula="[seen]", group="By origin"),
        replace(square("u", "Ultimate", "[ultimates]", "", "From the triangle."), symbol="U"),
        square(
            "process",
            "Process variance",
            f"[u]*{from_now('process_onward')}",
            "U Σ σ²ₖ Fₖ / f²ₖ",
            "From chance in the claims still to come.",
        ),
        square(
            "estimation",
            "Estimation variance",
            f"[u]^[two]*{from_now('estimation_onward')}",
            "U² Σ σ²ₖ / (f²ₖ Sₖ)",
            "From error in the factors.",
        ),
        square(
            "mse",
            "Mean squared error",
            f"IF({is_defined},[process]+[estimation],{_NONE})",
            "",
            "The two variances together, where Mack's model can hold.",
        ),
        square(
            "covariance",
            "Covariances with younger origins",
            f"[two]*[u]*(SUM([u:onward])-[u])*{from_now('estimation_onward')}",
            "2 U (Σ younger U) Σ σ²ₖ / (f²ₖ Sₖ)",
            "They are projected with the same factors.",
        ),
    ]


def _by_link(triangle: RunOff) -> Iterator[Column]:
    links = triangle.links
    estimated = links[: sum(len(triangle.seen(k + 1)) > 1 for k in links)]
    by_rule = links[len(estimated) :]
    yield Column(
        "link",
        "Period",
        symbol="k",
        values=links,
        method="The age from which a factor leads.",
        style="whole",
        group="By development",
        width=8,
    )
    yield Column("f", "Factor", symbol="fₖ", formula="[factors]", method="From the pattern.")
    yield Column(
        "volume",
        "Sum of claims",
        symbol="Sₖ",
        formula=picked("base", links, "[link]"),
        method="Over the origins that give the factor.",
        style=money_style(triangle),
    )
    yield Column(
        "pairs",
        "Origins",
        symbol="nₖ",
        formula='COUNTIF([mack_age:all],">"&[link])',
        method="How many have been seen at both ages.",
        style="whole",
        width=8,
    )
    unfit = Column(
        "unfit",
        "Claims not above 0",
        formula=f"{picked('unfit', links, '[link]')}+([f]<=0)",
        method="Mack's variance is in proportion to the claims, so they must be above 0.",
        style="whole",
        rows=estimated,
    )
    inherited = replace(
        unfit,
        key="unfit_by_rule",
        formula=f"{unfit.formula}+[unfit:previous]+[unfit:before]",
        method="With those of the two variances on which Mack's rule rests.",
        rows=by_rule,
    )
    yield replace(unfit, below=inherited if by_rule else None)
    rule = Column(
        "variance_by_rule",
        "Variance by Mack's rule",
        symbol="σ²ₖ",
        formula="IF([variance:previous]<[variance:before],"
        "[variance:previous]^[two]/[variance:before],[variance:before])",
        notation="min(σ⁴ₖ₋₁ / σ²ₖ₋₂, σ²ₖ₋₂, σ²ₖ₋₁)",
        method="One origin cannot show a variance, so it follows from the two before.",
        style="lives projected",
        rows=by_rule,
    )
    yield Column(
        "variance",
        "Variance",
        symbol="σ²ₖ",
        unit="Mack's rule in italics" * bool(by_rule),
        formula=f"{picked('squares', links, '[link]')}/([pairs]-1)",
        notation="Σ Cₖ (Cₖ₊₁ / Cₖ − fₖ)² / (nₖ − 1)",
        method="From the weighted squares of actual less fitted.",
        style="lives",
        rows=estimated,
        below=rule if by_rule else None,
    )
    for key, heading, term, notation, style in (
        ("process", "Process", "[variance]*[to_ultimate]/[f]^[two]", "Σ σ²ₖ Fₖ / f²ₖ", "lives"),
        ("estimation", "Estimation", "[variance]/[volume]/[f]^[two]", "Σ σ²ₖ / (f²ₖ Sₖ)", "factor"),
        ("unfit", "Not above 0", "[unfit]", "", "whole"),
    ):
        yield Column(
            f"{key}_onward",
            f"{heading}, from here on",
            formula=f"{term}+[{key}_onward:next]",
            closing=0,
            notation=notation,
            method="The sum over this period and all later ones.",
            style=style,
        )
