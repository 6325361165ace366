"""From cells to a mapping. Every word list and pattern of a guess is here."""
