"""Paragraphs and tables as WordprocessingML, which is far quicker to write than to build."""

import re
import unicodedata
from collections.abc import Sequence
from html import escape
from itertools import compress, groupby

from markdown_it.token import Token

from ca2_workbook.documents.word.styles import TABLE_STYLE, TEXT_WIDTH

_CHARACTER_STYLES = {"strong": "Strong", "em": "Emphasis"}
# Word's own subscripts are used, because fonts draw the Unicode ones badly or not at all.
_SUBSCRIPTS = re.compile("([₀-₋ₐ-ₜ](?:[₀-₋ₐ-ₜ]|:(?=[ₐ-ₜ])|⌉)*)")
_LETTER, _PADDING, _NARROW, _WIDEST_FIGURES = 92, 160, 1400, 1700  # twentieths of a point


def plain(tokens: Sequence[Token]) -> str:
    return "".join(text for text, _ in _pieces(tokens))


def runs(tokens: Sequence[Token]) -> str:
    styled = groupby(_pieces(tokens), key=lambda piece: piece[1])
    return "".join(run("".join(text for text, _ in pieces), style) for style, pieces in styled)


def _pieces(tokens: Sequence[Token]) -> list[tuple[str, str]]:
    """Each piece of text, with its character style."""
    pieces, styles = [], [""]
    for token in tokens:
        if token.nesting > 0:
            styles.append(_CHARACTER_STYLES.get(token.tag, styles[-1]))
        elif token.nesting < 0:
            styles.pop()
        elif token.type == "code_inline":
            pieces.append((token.content, "Formula"))
        else:
            pieces.append((" " if token.type.endswith("break") else token.content, styles[-1]))
    return pieces


def run(text: str, style: str = "") -> str:
    xml = ""
    for number, piece in enumerate(_SUBSCRIPTS.split(text)):
        look = f'<w:rStyle w:val="{style}"/>' if style else ""
        if number % 2:
            look += '<w:vertAlign w:val="subscript"/>'
            piece = unicodedata.normalize("NFKC", piece)
        if piece:
            xml += (
                f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(piece)}</w:t></w:r>'
            )
    return xml


def paragraph(style: str, content: str = "", settings: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{settings}</w:pPr>{content}</w:p>'


def table(rows: Sequence[Sequence[Sequence[Token]]], are_figures: Sequence[bool]) -> str:
    """The first row holds the headings, and columns of figures are set to the right."""
    widths = _widths(rows, are_figures)
    xml = (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{TABLE_STYLE}"/><w:tblW w:w="{sum(widths)}" '
        'w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr><w:tblGrid>'
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + "</w:tblGrid>"
    )
    for number, row in enumerate(rows):
        xml += f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (number == 0)}</w:trPr>"
        for cell, width, is_figure in zip(row, widths, are_figures, strict=True):
            text = paragraph("TableText", runs(cell), '<w:jc w:val="right"/>' * is_figure)
            xml += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{text}</w:tc>'
        xml += "</w:tr>"
    return xml + "</w:tbl>" + paragraph("TableGap")  # Word joins tables that touch


def _widths(rows: Sequence[Sequence[Sequence[Token]]], are_figures: Sequence[bool]) -> list[int]:
    """Figures get equal columns and never wrap. Words share the rest, by their length."""
    columns = [[plain(cell) for cell in column] for column in zip(*rows, strict=True)]
    wanted = [_PADDING + _LETTER * (2 + max(map(len, column))) for column in columns]
    figures = [column for column, is_figure in zip(columns, are_figures, strict=True) if is_figure]
    longest = max((len(text) for c in figures for text in (*c[0].split(), *c[1:])), default=0)
    words = sum(want for want, is_figure in zip(wanted, are_figures, strict=True) if not is_figure)
    spare = (TEXT_WIDTH.twips - words) // max(1, len(figures))
    each = max(_PADDING + _LETTER * longest, min(spare, _WIDEST_FIGURES))
    room = max(TEXT_WIDTH.twips - each * len(figures), TEXT_WIDTH.twips // 6)
    # A narrow column of words keeps its width, or its words would be broken.
    is_wide = [not f and want > _NARROW for want, f in zip(wanted, are_figures, strict=True)]
    wide = sum(compress(wanted, is_wide))
    scale = max(0.2, (room - words + wide) / max(1, wide))
    scale = min(1.0, scale) if figures else scale
    return [
        each if is_figure else round(want * scale) if stretches else want
        for want, is_figure, stretches in zip(wanted, are_figures, is_wide, strict=True)
    ]
