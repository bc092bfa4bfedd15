"""Single-life contracts, priced year by year in a workbook of their own."""
