"""Mitred pieces: whether a set of them fits a bar depends on their sequence and their turns.

Each end of a piece is of some *kind*. A *pose* is the kinds at the start and the finish of a piece
as it lies, and a *shape* is the poses that it may take. A problem's sizes give each piece its best
possible neighbours, and what a real neighbour or the end of the bar takes beyond that is a *loss*.
Losses are never negative, so every bound that counts sizes alone holds for mitres too.
"""
