"""Files in; a `Reading` out, with a validated `Order` once no question is open."""

from cuttingstock.readers.keywords import with_flags
from cuttingstock.readers.kinds import ORDER_SUFFIXES
from cuttingstock.readers.loading import Loaded, linked_files, load, read, read_order
from cuttingstock.readers.racks import read_rack
from cuttingstock.readers.reading import Reading, ReadingError
from cuttingstock.readers.tables.guessing.columns.layouts import is_rack_header

__all__ = [
    "ORDER_SUFFIXES",
    "Loaded",
    "Reading",
    "ReadingError",
    "is_rack_header",
    "linked_files",
    "load",
    "read",
    "read_order",
    "read_rack",
    "with_flags",
]
