"""An exact solver for 0-1 and bounded-integer programs."""
