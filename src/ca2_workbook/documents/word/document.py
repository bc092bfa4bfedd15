"""Markdown as a Word document.

# Title, ## Heading, ### Subheading        - bullet        1. numbered
> a shaded note                            ---  starts a new page
Table: the caption of the next table       **strong**, *emphasis*, `formula`
![what it shows](name "Caption")           a figure
"""

import io
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from ca2_workbook.documents.word import text
from ca2_workbook.documents.word.drawings import Figure, drawing
from ca2_workbook.documents.word.styles import empty_document, field
from ca2_workbook.errors import InputError
from ca2_workbook.files.writing import parts_of, sealed, zipped

_HEADING_STYLES = {"h1": "Title", "h2": "Heading1"}
_KEEP_WITH_NEXT, _NEW_PAGE = "<w:keepNext/>", "<w:pageBreakBefore/>"


def _no_figure(name: str) -> Figure:
    raise InputError(
        f"A template asks for the figure {name}, but its document has none: remove it."
    )


def word_document(title: str, markdown: str, figure: Callable[[str], Figure] = _no_figure) -> bytes:
    """The sealed file. `figure` draws the figure of a name."""
    tokens = MarkdownIt("commonmark", {"html": False}).enable("table").parse(markdown)
    document = empty_document(title)
    xml = "".join(_Writer(document, figure).blocks(SyntaxTreeNode(tokens).children))
    body = parse_xml(f"<w:body {nsdecls('w', 'r', 'wp', 'a', 'c')}>{xml}</w:body>")
    document.element.body[:0] = list(body)
    saved = io.BytesIO()
    document.save(saved)
    return sealed(zipped(parts_of(saved)))


class _Writer:
    def __init__(self, document: Any, figure: Callable[[str], Figure]) -> None:
        self._document, self._figure = document, figure
        self._counts: Counter[str] = Counter()

    def blocks(self, blocks: Sequence[SyntaxTreeNode]) -> Iterator[str]:
        for block in blocks:
            before, after = block.previous_sibling, block.next_sibling
            new_page = _NEW_PAGE * bool(before and before.type == "hr")
            match block.type:
                case "heading":
                    style = _HEADING_STYLES.get(block.tag, "Heading2")
                    yield text.paragraph(style, text.runs(_inline(block)), new_page)
                case "paragraph":
                    leads_in = bool(after and (after.type.endswith("list") or _is_figure(after)))
                    yield self._paragraph(_inline(block), _KEEP_WITH_NEXT * leads_in + new_page)
                case "bullet_list":
                    yield from _each_paragraph(block, "ListBullet")
                case "ordered_list":
                    numbering = self._numbering(int(block.attrs.get("start", 1)))
                    yield from _each_paragraph(block, "ListNumber", numbering)
                case "blockquote":
                    yield from _each_paragraph(block, "Note")
                case "table":
                    rows = [row.children for part in block.children for row in part.children]
                    are_figures = ["right" in str(cell.attrs.get("style")) for cell in rows[0]]
                    yield text.table([list(map(_inline, row)) for row in rows], are_figures)
                case other if other != "hr":
                    raise InputError(
                        f"A template holds a {other.replace('_', ' ')}: use only headings, "
                        "paragraphs, lists, notes, tables and figures."
                    )

    def _paragraph(self, tokens: Sequence[Token], settings: str) -> str:
        if image := next((token for token in tokens if token.type == "image"), None):
            caption = self._caption("Figure", str(image.attrs.get("title", "")))
            figure, shows = self._figure(str(image.attrs["src"])), text.plain(image.children or [])
            drawn = drawing(figure, self._document, self._counts["Figure"], shows)
            return caption + text.paragraph("Figure", drawn)
        if (words := text.plain(tokens)).startswith("Table: "):
            return self._caption("Table", words.removeprefix("Table: "))
        return text.paragraph("BodyText", text.runs(tokens), settings)

    def _caption(self, kind: str, words: str) -> str:
        self._counts[kind] += 1
        number = field(f"SEQ {kind} \\* ARABIC", str(self._counts[kind]))
        return text.paragraph("Caption", text.run(f"{kind} ") + number + text.run(f". {words}"))

    def _numbering(self, start: int) -> str:
        """The settings that number a list of its own."""
        lists = self._document.part.numbering_part.element
        usual = lists.num_having_numId(
            self._document.styles["List Number"].element.pPr.numPr.numId.val
        )
        own = lists.add_num(usual.abstractNumId.val)
        own.add_lvlOverride(0).add_startOverride(start)
        return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{own.numId}"/></w:numPr>'


def _inline(block: SyntaxTreeNode) -> list[Token]:
    token = block.children[0].token
    return token.children or [] if token else []


def _is_figure(block: SyntaxTreeNode) -> bool:
    return block.type == "paragraph" and any(token.type == "image" for token in _inline(block))


def _each_paragraph(block: SyntaxTreeNode, style: str, settings: str = "") -> Iterator[str]:
    for node in block.children:
        if node.type == "paragraph":
            yield text.paragraph(style, text.runs(_inline(node)), settings)
        else:
            yield from _each_paragraph(node, style, settings)
