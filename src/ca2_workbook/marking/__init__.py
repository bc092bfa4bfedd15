"""Marking a student's own attempt at Project L3.

reading/      the file as cells, the series of figures by age in it, and which reads which
method/       the chain of steps from lx to each premium, and the slips that can be made in each
tracing/      which step each series is, and with what slips, by its values
choosing      which of the `candidates` are the answers, by their `presentation` and `units`
causes        the mistakes in words; `blame` and `repairs` find those that only formulas reveal
other_papers  whether the attempt answers another paper
habits        the points of spreadsheet practice
marker        runs them in turn, for `report` to print
papers        the basis of a practice paper
"""
