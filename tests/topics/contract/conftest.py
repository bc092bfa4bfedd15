from pathlib import Path

import openpyxl
import pytest

from tests.topics.support import as_toml, named


@pytest.fixture
def price(run):
    """Runs the command on these contracts, and gives a reader of the workbook that it wrote."""

    def written(*contracts, **defaults):
        Path("worked.toml").write_text(as_toml(*contracts, **defaults), encoding="utf-8")
        status, _, written.warnings = run("contracts", "worked.toml")
        assert status == 0, written.warnings
        book = openpyxl.load_workbook("output/worked.xlsx", data_only=True)
        return lambda number, name: named(book, f"contract{number}_{name}")

    return written
