"""Few set-ups, by column generation (Vanderbeck, 2000).

A *run* is a pattern together with its number of bars, and costs one set-up. `neighbourhoods` finds
plans of few runs, `bound` and `exhaustion` say how few there can be, and `contest` joins them.
"""
