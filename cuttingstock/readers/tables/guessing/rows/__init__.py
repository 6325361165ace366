"""Which rows are pieces, and of which material."""
