"""Step 6, and the bounds and reductions that need no LP."""
