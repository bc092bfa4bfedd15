"""The spreadsheet kit: declare sheets, place them, calculate them and write them.

It knows nothing actuarial.
"""
