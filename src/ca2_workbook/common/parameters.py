"""The parts that any Parameters sheet has besides its inputs."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import Block, Cell, Formula, Heading, Listing, Sheet, Text
from ca2_workbook.layout.checks import FLOOR, TOLERANCE
from ca2_workbook.layout.inputs import Input, input_listing

Row = list[Cell]


def row(
    label: str, content: Text | float, style: str, key: str, note: str = "", name: str = ""
) -> Row:
    return [Cell(label, "label"), Cell(content, style, key, name, label), Cell(note, "note")]


# Numbers become words without TEXT(), whose format codes change with the locale.
def percentage_words(label: str, source: str, key: str) -> Row:
    return row(label, Formula(f'ROUND([{source}]/1%,[decimals])&"%"'), "right", key)


def money_words(label: str, source: str, key: str) -> Row:
    amount = f"[{source}]"
    words = f"[currency]&IF({amount}=INT({amount}),FIXED({amount},0),{amount})"
    return row(label, Formula(words), "right", key)


def parameters_sheet(
    purpose: str,
    inputs: Sequence[Input],
    derived: Sequence[Row],
    settings: Sequence[Row],
    currency: str,
    wording: Sequence[Row],
    chart_titles: Sequence[tuple[str, str, Text]],
) -> Sheet:
    """Chart titles are (key, label, text). They are cells so that they can follow the inputs."""
    floor = "Differences are relative to at least this share of the sum assured."
    tolerances = [
        row(
            "Tolerance",
            TOLERANCE,
            "difference",
            "tolerance",
            "Two values agree within this share.",
            "check_tolerance",
        ),
        row("Floor for figures near zero", FLOOR, "percent", "floor", floor, "check_floor"),
    ]
    labels = [
        [
            Cell("Currency", "label"),
            Cell(currency, "right", "currency", meaning="Currency", role="input"),
            Cell("A label only: nothing is converted.", "note"),
        ],
        row("Decimals shown in a heading's rate", 6, "whole", "decimals"),
    ]
    titles = [row(label, text, "label", key)[:2] for key, label, text in chart_titles]
    sections = {
        "Derived from the inputs": derived,
        "Settings for the checks": [*tolerances, *settings],
        "Wording for the headings": [*labels, *wording],
    }
    blocks: list[Block] = [Heading("Inputs"), input_listing(inputs)] if inputs else []
    for heading, rows in sections.items():
        blocks += [Heading(heading), Listing(rows, spans=(1, 1, 6))] if rows else []
    blocks += [Heading("Wording for the charts"), Listing(titles, spans=(1, 7))] if titles else []
    widths = (34, 13, 13, 9, 9, 8, 9, 22)
    return Sheet("Parameters", "Parameters", purpose, blocks, tab="input", widths=widths)
