"""The compiled loops for mitres, beside the square ones in engine/kernels."""
