"""The number 2, which variances need and no formula may hold."""

from ca2_workbook.common.parameters import row

TWO = row("Two", 2, "general", "two", "For squares, so that no formula holds a number.", "two")
