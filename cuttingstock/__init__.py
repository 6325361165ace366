"""The cheapest way to cut pieces from bars."""
