"""The independent model, in NumPy.

It sums cash flows forward where the workbooks recurse backward, and shares no code with them.
"""
