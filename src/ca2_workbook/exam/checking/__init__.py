"""The Checks sheet and the four sheets that hold its workings."""
