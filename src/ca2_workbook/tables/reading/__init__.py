"""Finding a life table in a user's file. `reader` takes these steps in turn.

1. A spreadsheet, a `text` file or an `soa` download becomes a `grid` of cells.
2. `ages` and `blocks` find the runs of ages, and `long_files` splits those that start again.
3. `evidence` decides what each of the `columns` beside them holds: from the `claims` of its
   `headings`, from its figures' `shapes` and `plausibility`, and above all from `agreement`
   with its neighbours under the `relations` of a life table.
4. `choosing` settles on one column, leaving out `rivals` that contradict a table and rows that are
   `durations`. Failing that, `questions` lists the choices.
5. `figures`, `validation`, `rates` and `select` read that column in full.
6. `remarks` says what was done, and what is still in doubt.
"""
