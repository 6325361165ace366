"""Reads MPS files, free or fixed, plain or gzipped. What cannot be read for certain is refused."""

from balas.mps.model import MpsModel, read_mps

__all__ = ["MpsModel", "read_mps"]
