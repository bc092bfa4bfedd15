"""Any spreadsheet, whoever made it: its addresses, its formulas, its files and its calculation."""
