"""The Checks sheet and the sheets that hold its workings."""
