"""The method, on integers alone: no names, units or files."""
