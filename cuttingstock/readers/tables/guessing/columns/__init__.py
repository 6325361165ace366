"""Which column is read as which field."""
