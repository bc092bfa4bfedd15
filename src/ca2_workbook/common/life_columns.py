"""Life table columns that the exam and the contracts workbooks both have."""

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.settings.limits import AMOUNT, SHARE
from ca2_workbook.tables.life_table import LifeTable

DEATH_RATE = Column(
    "qx",
    "Death rate",
    symbol="qₓ",
    unit="a year",
    formula="IF([lx]>0,[dx]/[lx],1)",
    notation="dₓ / lₓ, or 1 where lₓ = 0",
    method="The chance of dying within the year. It is 1 once nobody is left.",
)


def ages(table: LifeTable) -> Column:
    method = "Every exact age in the table, in single years."
    return Column(
        "age",
        "Age",
        symbol="x",
        unit="years",
        values=table.ages,
        method=method,
        style="whole",
        width=8,
    )


def typed_survivors(table: LifeTable) -> Column:
    return Column(
        "lx",
        "Survivors",
        symbol="lₓ",
        unit="lives",
        values=table.lx,
        closing=0,
        method="The number alive at exact age x, typed from the source.",
        style="lives",
        role="data",
        limits=AMOUNT,
        width=14,
    )


def typed_rates(rates: tuple[float, ...]) -> Column:
    return Column(
        "qx",
        "Death rate",
        symbol="qₓ",
        unit="a year",
        values=rates,
        method="The chance of dying within a year of exact age x, typed from the source.",
        role="data",
        limits=SHARE,
    )


def survivors_from_rates(radix: Formula | float) -> Column:
    return Column(
        "lx",
        "Survivors",
        symbol="lₓ",
        unit="lives",
        formula="[lx:previous]*(1-[qx:previous])",
        opening=radix,
        closing=0,
        notation="lₓ₋₁ (1 − qₓ₋₁)",
        method="Those who did not die in the year before, starting from the radix.",
        style="lives",
        width=14,
    )


def deaths(prime: str = "") -> Column:
    return Column(
        "dx",
        "Deaths",
        symbol=f"d{prime}ₓ",
        unit="lives",
        formula="[lx]-[lx:next]",
        notation=f"l{prime}ₓ − l{prime}ₓ₊₁",
        method="The fall in survivors over the year. All those alive at the last age die in it.",
        style="lives",
    )


def commutation_sum(key: str, of: str) -> Column:
    """N from D, M from C, and so on."""
    return Column(
        key,
        f"Sum of {of}",
        symbol=f"{key}ₓ",
        formula=f"[{of}]+[{key}:next]",
        closing=0,
        notation=f"{of}ₓ + {of}ₓ₊₁ + …",
        method="Summed from this age to the end of the table.",
        style="lives",
    )
