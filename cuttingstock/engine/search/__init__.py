"""Steps 2, 4 and 5: the ways to integer plans."""
