"""The compiled search. Importing a module of this package, except `layout`, loads numba."""
