"""Finding a life table in a user's file.

Every format becomes grids of cells. `blocks` finds the runs of ages in a grid, `headings` says
what each column beside them is, `choosing` settles on one, and `validation` reads its figures.
"""
