"""Files in, a validated `Order` out."""

from cuttingstock.readers.loading import ORDER_SUFFIXES, Loaded, linked_files, load, read_order

__all__ = ["ORDER_SUFFIXES", "Loaded", "linked_files", "load", "read_order"]
