"""Random numbers for the kernels, from a state that the caller owns, so that a run repeats."""

from cuttingstock.engine.compiled import Ints, inner


@inner
def below(state: Ints, limit: int) -> int:
    """Return a number from 0 to limit - 1 (Marsaglia's xorshift)."""
    bits = state[0]
    bits ^= bits << 13
    bits ^= (bits >> 7) & ((1 << 57) - 1)
    bits ^= bits << 17
    state[0] = bits
    return int((bits >> 1) & ((1 << 62) - 1)) % limit


@inner
def happens(state: Ints, percent: int) -> bool:
    return below(state, 100) < percent
