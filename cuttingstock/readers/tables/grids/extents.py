"""How many cells a packed sheet spans, found without unpacking it.

calamine sets memory aside for the whole rectangle, and ends the process if there is too little.
A few bytes can repeat a cell a billion times, or put one in the far corner.
"""

import re
from collections.abc import Iterator

_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)([\s/>][^<>]*)")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["']\D*(\d{1,12})""")
_ROW_RECORD = 0  # BrtRowHdr, which starts with the row's number
_CELL_RECORDS = range(2, 12)  # BrtCellRk to BrtFmlaError, which start with the column's


def spanned_cells(parts: dict[str, bytes]) -> int:
    sheets = (
        part for name, part in parts.items() if "worksheets/" in name and name.endswith(".bin")
    )
    return sum(map(_xlsb_cells, sheets)) + _ods_cells(parts.get("content.xml", b""))


def _ods_cells(xml: bytes) -> int:
    earlier = rows = columns = height = width = 0
    for tag, attributes in _ODS_TAG.findall(xml):
        repeats = _ODS_REPEATS.search(attributes)
        count = int(repeats[1]) if repeats else 1
        if tag == b"table":
            earlier += height * width
            rows = height = width = 0
        elif tag == b"table-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if b"value" in attributes or b"formula" in attributes:
                height, width = rows, max(width, columns)
    return earlier + height * width


def _xlsb_cells(sheet: bytes) -> int:
    row = height = width = 0
    for kind, number in _records(sheet):
        if kind == _ROW_RECORD:
            row = number
        elif kind in _CELL_RECORDS:
            height, width = max(height, row + 1), max(width, number + 1)
    return height * width


def _records(sheet: bytes) -> Iterator[tuple[int, int]]:
    """Yield the type of each record, and its first four bytes as a number."""
    position = 0
    while position < len(sheet):
        kind, position = _varint(sheet, position, longest=2)
        size, position = _varint(sheet, position, longest=4)
        yield kind, int.from_bytes(sheet[position : position + 4], "little")
        position += size


def _varint(data: bytes, position: int, longest: int) -> tuple[int, int]:
    """Read seven bits from each byte, for as long as its top bit is set."""
    value = 0
    for index, byte in enumerate(data[position : position + longest]):
        value |= (byte & 0x7F) << (7 * index)
        if byte < 0x80:
            return value, position + index + 1
    return value, position + longest
