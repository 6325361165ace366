"""Where in a file its tables are, and which of them hold the pieces."""
