"""Short ways to declare the columns and figures that most sheets are made of."""

from ca2_workbook.layout.blocks import Column


def worked(
    key: str,
    heading: str,
    formula: str,
    method: str = "",
    style: str = "money",
    symbol: str = "",
    notation: str = "",
) -> Column:
    return Column(
        key, heading, symbol=symbol, formula=formula, notation=notation, method=method, style=style
    )


def counter(key: str, heading: str, rows: range, group: str) -> Column:
    return Column(key, heading, values=rows, method="Counted.", style="whole", group=group, width=9)
