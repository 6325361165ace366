"""The processes that solve for a batch, for the page, and for a first run while it compiles."""
