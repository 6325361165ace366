"""The form: what is typed into the page, all of it as text.

It has `settings`, `notes`, and the tables `pieces`, `stock` and `materials`. Its keys are an
order's, except that a pair has a cell for each half: `start_angle` and `end_angle`, and `trim`
and `trim_end`. The page never reads a length itself, so both directions are here.
"""
