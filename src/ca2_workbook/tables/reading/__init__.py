"""Finding a life table in a user's file. `reader` takes these steps in turn.

1. A spreadsheet, a `text` file or an `soa` download becomes a `grid` of cells.
2. `ages` and `blocks` find the runs of ages, and `long_files` splits those that start again.
3. `evidence` weighs what each of the `columns` beside them holds: from the `claims` of its
   `headings` (in the `words` of each language), from `shapes`, and above all from `relations`.
4. `choosing` settles on one column, or else `questions` lists the choices.
5. `figures`, `validation`, `rates` and `select` read that column in full.
6. `account` says what was done, and what is still in doubt.
"""
