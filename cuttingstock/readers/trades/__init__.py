"""The formats of particular programs and trades."""
