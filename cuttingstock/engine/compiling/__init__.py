"""Fill numba's cache once, so that no later solve stops to compile a kernel."""
