"""Exact numbers, lengths, field checks, limits, and where pieces lie on a bar."""
