"""Compiled loops for splices."""
