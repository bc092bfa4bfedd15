"""Seeding faults in a workbook of questions, to see whether its own checks notice."""

import numpy as np

from ca2_workbook.layout.blocks import Formula, Listing, flatten, needs_proof
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.values import Expression
from tests.exam.seeding import Seeded

MOVED = 1e-6  # of the figure itself
NOISE = 1e-9  # of its scale, below which a figure such as the first reserve is only rounding


def model_cells(book):
    """Every number outside the check sheets, apart from those that are assumptions.

    So it takes in typed terms, durations, ages, moments, weights and first and closing rows.
    """
    cells = []
    for page in (page for page in book.plan.pages if page.sheet.tab != "check"):
        lists = (block for block in flatten(page.sheet.blocks) if isinstance(block, Listing))
        typed = {
            page.sheet.qualified(cell.key)
            for listing in lists
            for row in listing.rows
            for cell in row
            if cell.key and not isinstance(cell.content, Formula) and cell.role != "term"
        }
        for run in page.runs:
            if run.role in ("input", "data") or run.key in typed or "select" in run.key:
                continue
            for offset, content in enumerate(run.contents):
                cell = Area(page.sheet.name, run.row + offset, run.column)
                is_figure = isinstance(content, Expression | int | float)
                if is_figure and isinstance(book.calculation.read(cell)[0], float):
                    cells.append(cell)
    return cells


def results_in(book):
    """Where each result is, with the least change in it that is not noise.

    A result is anything styled as one, a factor shown beside them, a figure on the Overview, or
    one that a life table's sheet calculates.
    """
    places, expected = book.plan.places, book.expected
    proved = {run.key for page in book.plan.pages for run in page.runs if needs_proof(run.style)}
    return [
        (places[key].named_area, NOISE * np.min(scale) * (key in proved))
        for key, (_, scale) in expected.items()
        if key in proved or (key.startswith("table") and key in places)
    ]


def seed_each(book, cells):
    """Overwrite each cell in turn with a number 1% off, or with 0.01 where it holds 0."""
    calculation, results = book.calculation, results_in(book)
    noise = np.concatenate([[least] * area.rows for area, least in results])

    def figures():
        values = (value for area, _ in results for value in calculation.read(area))
        return np.array([value if isinstance(value, float) else np.nan for value in values])

    before = figures()
    for cell in cells:
        (value,) = calculation.read(cell)
        with calculation.changed({cell: [value * 1.01 or 0.01]}):
            same = np.isclose(figures(), before, rtol=MOVED, atol=noise, equal_nan=True)
            yield Seeded(cell, not same.all(), calculation.value("checks_failed") != 0)
