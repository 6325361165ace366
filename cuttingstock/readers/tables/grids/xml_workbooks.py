"""The sheets of an OpenDocument spreadsheet, or of Excel's 2003 XML, as grids."""

import datetime
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, fromstring

from cuttingstock.errors import OrderError
from cuttingstock.readers.tables.grids.grid import Grid, cell_text
from cuttingstock.readers.tables.grids.sheets import (
    CellBudget,
    Sheet,
    check_markup,
    checked_parts,
    damaged,
    is_wanted,
    shown,
)
from cuttingstock.values.limits import MAX_TABLE_COLUMNS

_Style = dict[str, str]  # the attributes of a style and of its parts, by their local names


def read_sheets(content: bytes, source: str, wanted: Collection[str]) -> list[Grid]:
    budget = CellBudget(source)
    try:
        if content.startswith(b"PK"):
            sheets = _open_document(checked_parts(content, source), wanted, budget)
        else:
            check_markup([content], source)
            sheets = _excel_2003(fromstring(content.lstrip()), wanted, budget)
        return [sheet.grid() for sheet in sheets]
    except OrderError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, zlib, expat or at a number
        raise damaged(source, str(error)) from None


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _count(attributes: dict[str, str], name: str, least: int) -> int:
    return max(int(attributes.get(name, least)), least)


def _flattened(style: Element) -> _Style:
    return {name: value for part in style.iter() for name, value in _attributes(part).items()}


def _excel_2003(book: Element, wanted: Collection[str], budget: CellBudget) -> Iterator[Sheet]:
    styles = {style["ID"]: style for style in map(_flattened, book.iterfind(".//{*}Style"))}
    for tab in book.iterfind("{*}Worksheet"):
        sheet = Sheet(_attributes(tab).get("Name", ""), budget)
        if "Hidden" in tab.findtext(".//{*}Visible", "") and not is_wanted(sheet.title, wanted):
            continue
        for column, _, own in _placed(tab, ".//{*}Column", "Span"):
            if own.get("Hidden") == "1":
                last = min(column + _count(own, "Span", 0), MAX_TABLE_COLUMNS)
                sheet.hidden.update(range(column - 1, last))
        for number, row, of_row in _placed(tab, ".//{*}Row", "Span"):
            for column, cell, own in _placed(row, "{*}Cell", "MergeAcross"):
                style = styles.get(own.get("StyleID") or of_row.get("StyleID", ""), {})
                is_struck = style.get("StrikeThrough") == "1"
                sheet.put(number, column - 1, _excel_text(cell, own, style), is_struck=is_struck)
                sheet.merge_down(column - 1, number, number + _count(own, "MergeDown", 0))
        yield sheet


def _placed(parent: Element, path: str, span: str) -> Iterator[tuple[int, Element, dict[str, str]]]:
    """Count rows, columns or cells from 1. One that follows a gap states its own place."""
    place = 1
    for element in parent.iterfind(path):
        own = _attributes(element)
        place = _count(own, "Index", place)
        yield place, element, own
        place += 1 + _count(own, span, 0)


def _excel_text(cell: Element, own: dict[str, str], style: _Style) -> str:
    data = cell.find("{*}Data")
    if data is None:
        return own.get("Formula", "")
    kind, text = _attributes(data).get("Type"), "".join(data.itertext())
    if kind == "Number" and text.strip():
        return shown(float(text), style.get("Format", ""))
    return _date(text) if kind == "DateTime" else cell_text(text)


def _date(text: str) -> str:
    return cell_text(datetime.date.fromisoformat(text[:10]))


def _open_document(
    parts: dict[str, bytes], wanted: Collection[str], budget: CellBudget
) -> Iterator[Sheet]:
    book = fromstring(parts["content.xml"])
    styles = _open_styles([fromstring(parts.get("styles.xml", b"<none/>")), book])
    for tab in book.iterfind(".//{*}spreadsheet/{*}table"):
        own = _attributes(tab)
        sheet = Sheet(own.get("name", ""), budget)
        is_hidden = styles.get(own.get("style-name", ""), {}).get("display") == "false"
        if not is_hidden or is_wanted(sheet.title, wanted):
            _read_open_table(sheet, tab, styles)
            yield sheet


def _open_styles(roots: list[Element]) -> dict[str, _Style]:
    """Give each style its number format, written as Excel would, under the key Format."""
    formats = {}
    styles: dict[str, _Style] = {}
    for root in roots:
        for style in root.iterfind(".//{*}number-style"):
            factor = _flattened(style).get("display-factor", "1")
            literal = "".join(text.text or "" for text in style.iterfind("{*}text"))
            quoted = "".join(f"\\{character}" for character in literal)
            formats[_attributes(style).get("name")] = f"0{',' * (factor.count('0') // 3)}{quoted}"
        for style in root.iterfind(".//{*}style"):
            own = _flattened(style)
            styles[own.get("name", "")] = styles.get(own.get("parent-style-name", ""), {}) | own
    for own in styles.values():
        own["Format"] = formats.get(own.get("data-style-name", ""), "")
    return styles


def _read_open_table(sheet: Sheet, tab: Element, styles: dict[str, _Style]) -> None:
    usual: dict[int, str] = {}  # the style of each column's cells
    for columns, _, own in _repeated(tab.iterfind(".//{*}table-column"), "columns", 0):
        columns = range(columns.start, min(columns.stop, MAX_TABLE_COLUMNS))
        usual |= dict.fromkeys(columns, own.get("default-cell-style-name", ""))
        if own.get("visibility") == "collapse":
            sheet.hidden.update(columns)
    for numbers, row, _ in _repeated(tab.iterfind(".//{*}table-row"), "rows", 1):
        for columns, cell, own in _repeated(iter(row), "columns", 0):
            style = styles.get(own.get("style-name") or usual.get(columns[0], ""), {})
            if not (text := _open_text(cell, own, style)) or "covered" in cell.tag:
                continue
            is_struck = style.get("text-line-through-style", "none") != "none"
            below = _count(own, "number-rows-spanned", 1) - 1
            for number in numbers:
                for column in columns:
                    sheet.put(number, column, text, is_struck=is_struck)
                    sheet.merge_down(column, number, number + below)


def _repeated(
    elements: Iterator[Element], what: str, place: int
) -> Iterator[tuple[range, Element, dict[str, str]]]:
    """One element may stand for many rows or columns."""
    for element in elements:
        own = _attributes(element)
        places = range(place, place + _count(own, f"number-{what}-repeated", 1))
        yield places, element, own
        place = places.stop


def _open_text(cell: Element, own: dict[str, str], style: _Style) -> str:
    for space in cell.iterfind(".//{*}s"):
        space.text = " "
    text = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
    if "error" in own.values():  # LibreOffice's own value-type
        return text or "#N/A"
    if "value" in own and not text.startswith(("#", "Err:")):
        return shown(float(own["value"]), style.get("Format", ""))
    if "date-value" in own:
        return _date(own["date-value"])
    if "formula" in own and "value-type" not in own and cell.find("{*}p") is None:
        return "=" + own["formula"].partition("=")[2]
    return cell_text(own.get("boolean-value") or text or own.get("string-value", ""))
