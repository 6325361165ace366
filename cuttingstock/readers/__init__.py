"""Files in, a validated `Order` out."""

from cuttingstock.readers.loading import ORDER_SUFFIXES, Loaded, linked_files, load, read_order
from cuttingstock.readers.tables.vocabulary import is_rack_header

__all__ = ["ORDER_SUFFIXES", "Loaded", "is_rack_header", "linked_files", "load", "read_order"]
