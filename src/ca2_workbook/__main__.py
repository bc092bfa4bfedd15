from ca2_workbook.cli import program

program()
