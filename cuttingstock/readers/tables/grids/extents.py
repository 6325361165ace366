"""How many cells an .xlsb workbook spans, found without unpacking it.

calamine sets memory aside for the whole rectangle, and ends the process if there is too little.
A few bytes can put a cell in the far corner.
"""

from collections.abc import Iterator

_ROW_RECORD = 0  # BrtRowHdr, which starts with the row's number
_CELL_RECORDS = range(2, 12)  # BrtCellRk to BrtFmlaError, which start with the column's


def spanned_cells(parts: dict[str, bytes]) -> int:
    sheets = (
        part for name, part in parts.items() if "worksheets/" in name and name.endswith(".bin")
    )
    return sum(map(_xlsb_cells, sheets))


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
