"""Step 3: the master LP, and the pricing that finds its columns."""
