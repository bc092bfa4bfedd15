"""The Audit trail: the assumptions, and what each column and each line of working does."""

from collections.abc import Mapping, Sequence

from ca2_workbook.common.audit_trail import TRAIL_HEADINGS, columns_of, trail_sheet
from ca2_workbook.layout.blocks import Block, Cell, Heading, Link, Listing, Paragraph, Sheet
from ca2_workbook.solving.about import PURPOSE
from ca2_workbook.topics.contract.routes.model import ModelRoute

_ASSUMPTIONS = (
    "Lives enter at exact ages. There are no lapses, tax or profit.",
    "Premiums are paid in advance, or continuously, while the life is alive. An annuity is bought "
    "outright, or over its deferred period, unless a premium term is given.",
    "Steps count policy years from the outset. Increases start one year after benefits do. A "
    "maturity benefit is the last year's amount, unless it is given its own.",
    "A guarantee starts with the first payment, so it needs the life to survive any deferment.",
    "The age rating is applied first, then the multiple, then the extra force.",
    "Renewal expenses fall at the start of each year after the first, while the contract runs and "
    "the life is alive. So they stop at death, even while a guarantee goes on paying.",
    "A refund returns net premiums on the net basis, and those charged on the gross basis.",
    "Everyone alive at a table's last age dies within that year. A law has no last age.",
)


def sheet(models: Sequence[ModelRoute], families: Mapping[str, Sequence[Sheet]]) -> Sheet:
    blocks: list[Block] = [
        Heading("Objective"),
        Paragraph(PURPOSE),
        Heading("Assumptions"),
        *(Paragraph(f"•  {assumption}") for assumption in _ASSUMPTIONS),
        Paragraph(
            "Each figure is described once below, with a link to the first sheet that has it."
        ),
        Heading("Contracts: results and working"),
        _single_cells(models),
    ]
    for name, sheets in families.items():
        if any(each.tables for each in sheets):
            blocks += [Heading(name), columns_of(sheets)]
    return trail_sheet(blocks)


def _single_cells(models: Sequence[ModelRoute]) -> Listing:
    firsts: dict[tuple[str, str, str], str] = {}
    for model in models:
        for key, quantity in model.needed().items():
            if not quantity.is_column:
                declared = quantity.declared
                entry = (str(declared.heading), quantity.relation, declared.method)
                firsts.setdefault(entry, f"{model.policy.key}.{key}")
    rows = [
        [Cell(Link(key)), Cell(what), Cell(notation or None, "notation"), Cell(method)]
        for (what, notation, method), key in firsts.items()
    ]
    return Listing(rows, TRAIL_HEADINGS)
