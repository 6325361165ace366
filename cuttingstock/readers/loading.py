"""From files and the reading flags to a `Reading`, or straight to its `Order`."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, Unpack

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.order import Order
from cuttingstock.readers import files
from cuttingstock.readers.assembly import build_order, notice_saw
from cuttingstock.readers.documents.links import Linker, entries, is_link, named_files
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.flags import over, read_flags
from cuttingstock.readers.keywords import Keywords, with_flags
from cuttingstock.readers.kinds import read_document, read_lists
from cuttingstock.readers.notices import CurableError, Cure, Finding, Topic, finding_of
from cuttingstock.readers.options import (
    PART_KEYWORDS,
    Setting,
    TableOptions,
    flag_of,
    read_settings,
)
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.reading import Reading, ReadingError
from cuttingstock.readers.same_file import identity
from cuttingstock.readers.sources import DOCUMENT_SUFFIXES, Input, Source, open_source
from cuttingstock.readers.trials import Flags, with_tried_answers
from cuttingstock.readers.units import choose_units, is_too_short_for_millimetres, note_conversion
from cuttingstock.values import fields
from cuttingstock.values.lengths import UNIT_NAMES, parse_units

NO_KERF = "No kerf was given: nothing is allowed for the width of the blade."
_SHORT_UNITS = ("m", "ft", "in", "cm", "mm")  # of a length such as 2.4, the likeliest first


@dataclass(frozen=True)
class Loaded:
    """An order with no open question, and its `files` and `rack` as in a `Reading`."""

    order: Order
    files: tuple[Path, ...]
    rack: Path | None


def read(*inputs: Input, **keywords: Unpack[Keywords]) -> Reading:
    """Read files as one order, and say how they were understood and what is still in doubt.

    An input is the path of a file or a folder, or a `(name, content)` pair; beside such a pair,
    no file that an order or a keyword names is opened. The keywords are the reading flags of the
    command, and override the files. `on_notice` is told each notice. Bad input raises
    OrderError.
    """
    return read_inputs(inputs, keywords, needs_stock=False)


def load(path: Input, *more: Input, **keywords: Unpack[Keywords]) -> Order:
    """Return the order that `read` finds. An open question raises OrderError, with its flags."""
    return read_order(path, *more, **keywords).order


def read_order(path: Input, *more: Input, **keywords: Unpack[Keywords]) -> Loaded:
    """Do as `load`, and also say which files the order came from."""
    reading = read_inputs((path, *more), keywords, needs_stock=True)
    return Loaded(reading.settled(), reading.files, reading.rack)


def read_inputs(
    inputs: Sequence[Input], keywords: Mapping[str, Any], *, needs_stock: bool
) -> Reading:
    """Do as `read`. A list can be shown without bars, but it `needs_stock` to be planned."""
    if unknown := keywords.keys() - Keywords.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    sources = cache(lambda: _open_all(inputs))
    parsed: dict[Any, Any] = {}
    if isinstance(keywords.get("stock"), Iterator):  # each trial reads it again
        keywords = {**keywords, "stock": list(keywords["stock"])}

    def read_with(flags: Flags) -> Reading:
        findings = Findings()
        try:
            reader = _OrderReader(
                with_flags(keywords, flags) if flags else keywords, findings, parsed
            )
            return reader.read(sources(), needs_stock)
        except OrderError as error:
            raise ReadingError(finding_of(error), findings.reading()) from None

    try:
        return _told(with_tried_answers(read_with), keywords.get("on_notice"))
    except ReadingError as error:
        _told(error.reading, keywords.get("on_notice"))
        raise


def _told(reading: Reading, on_notice: files.Notify | None) -> Reading:
    if on_notice:
        for notice in reading.notices:
            on_notice(notice)
    return reading


def linked_files(path: str | os.PathLike[str]) -> tuple[Path, ...]:
    """Return the files that a YAML or JSON order names, however bad the rest of it is."""
    path = Path(path)
    if path.suffix.lower() not in DOCUMENT_SUFFIXES:
        return ()
    try:
        document = read_document(open_source(path), TableOptions(Findings()))
    except OrderError:
        return ()
    keys = ("pieces", "stock")
    return tuple(
        f for key in keys if document for f in named_files(document.data, key, path.parent)
    )


def _open_all(inputs: Sequence[Input]) -> list[Source]:
    if not inputs:
        raise OrderError("there is nothing to read; give an order or a cut list")
    sources: dict[object, Source] = {}
    for source in map(open_source, inputs):
        key = identity(source.path) if source.path else source.name
        if key in sources:
            raise CurableError("", f"{source.label} is named twice", Cure.GIVE_TIMES)
        sources[key] = source
    return list(sources.values())


class _OrderReader:
    def __init__(
        self, keywords: Mapping[str, Any], findings: Findings, parsed: dict[Any, Any]
    ) -> None:
        self._findings = findings
        self._units = _checked(parse_units, keywords.get("units"), "--units")
        self._times = _checked(fields.count, keywords.get("times"), "--times")
        if self._times == 0:
            raise OrderError("--times: must be at least 1")
        settings, mitres = read_settings(keywords), bool(keywords.get("mitres"))
        self._flags = read_flags(keywords, self._units)
        settings = _for_rack(settings, self._flags)
        self._options = TableOptions(findings, settings, self._units, mitres, parsed=parsed)

    def read(self, sources: list[Source], needs_stock: bool) -> Reading:
        findings, flags = self._findings, self._flags
        options = replace(self._options, several=len(sources) > 1)
        found = [(source, read_document(source, options)) for source in sources]
        lists = [source for source, document in found if document is None]
        home, document = next((each for each in found if each[1]), (sources[0], None))
        if document:
            options = replace(options, units=self._document_units(document.data))
        linker = Linker(options)
        portions = [each for _, each in found if each]
        portions += linker.without_stock(read_lists(lists, options, stock=False))
        data = _merged(portions)

        linker.note_pieces(lists)
        replaced = self._override(data, home.folder)
        here = Path() if all(source.folder for source in sources) else None
        linker.expand(data, "pieces", here and home.folder)
        linker.expand(data, "stock", here if "stock" in flags else here and home.folder)
        linker.add_stock(data)
        self._check_scopes()
        if not document:
            self._settle_lists(data, portions, options, needs_stock)
        findings.close()

        order = None
        if not findings.questions:
            order = build_order(data, self._units, self._times or 1, findings)
            notice_saw(order, flags, data, findings)
            # An order that `read` wrote may have been given its kerf since.
            earlier = (note for note in order.notes if note != NO_KERF or not order.kerf)
            if (notes := findings.notes(earlier)) != order.notes:
                order = replace(order, notes=notes)
        paths = [*(path for source in sources for path in source.paths), *linker.paths["pieces"]]
        read_files, rack = _files_and_rack(paths, linker.paths["stock"], replaced)
        rack = (
            None if linker.added_stock or options.of_file(str(rack)).values("stock_range") else rack
        )
        return replace(findings.reading(), order=order, files=read_files, rack=rack)

    def _document_units(self, data: PlacedDict) -> str:
        own = _checked(parse_units, data.get("units"), f"{data.places.get('units')}: units")
        if self._units and not own:
            data.put("units", self._units, "--units")
        return str(own or self._units or "mm")

    def _override(self, data: PlacedDict, folder: Path | None) -> list[Path]:
        """Put the flags in place of the file's keys; return the stock files that drop out."""
        flags = self._flags
        replaced = named_files(data, "stock", folder) if "stock" in flags else []
        kept = {os.path.normpath(rack.absolute()) for rack in named_files(flags, "stock", Path())}
        for rack in replaced:
            if os.path.normpath(rack.absolute()) not in kept:
                name = files.label(rack)
                self._findings.notify(
                    f"{data.place}: --stock replaces {name}; add --stock {name} to use it too"
                )
        for key, value in flags.items():
            data.put(key, over(key, value, data.get(key)), flags.places[key])
        return replaced

    def _check_scopes(self) -> None:
        for setting in self._options.settings:
            keyword, scope, value = setting
            if keyword in PART_KEYWORDS and setting not in self._options.matched:
                wish = f"{flag_of(keyword)} {quoted(value)}"
                self._findings.notify(f"{wish} names no part of a DSTV, BVBS or KISS file")
            if scope and scope not in self._options.scopes and not self._findings.questions:
                raise OrderError(f"{flag_of(keyword)}: {quoted(scope)} is no list of this order")

    def _settle_lists(
        self, data: PlacedDict, portions: list[Portion], options: TableOptions, needs_stock: bool
    ) -> None:
        """Give lists that stand by themselves what a YAML order would state."""
        findings = self._findings
        if "stock" not in data:
            self._go_without_stock(data, needs_stock)
        stated = {portion.unit for portion in portions if portion.unit}
        own = min(stated) if len(stated) == 1 else None
        units = self._units or choose_units(data, own, findings)
        data.put("units", units, data.place)
        for portion in portions:
            place, pieces = portion.data.place, portion.data.get("pieces", [])
            note_conversion(place, portion.unit, units, findings.notify)
            if any(isinstance(row["length"], Fraction) for row in pieces):
                assumed = f"lengths with no unit were taken as {UNIT_NAMES[units]}"
                findings.note(f"{place}: {assumed}.")
                findings.advise(place, assumed, topic=Topic.UNITS_ASSUMED)
            is_open = units == "mm" and not self._units and not options.value("decimal")
            if is_open and is_too_short_for_millimetres(pieces, data):
                asked = options.of_file(portion.file)
                findings.ask(
                    place,
                    "The lengths have no unit, and are very short for mm. What are they in?",
                    (asked.answer(f"In {UNIT_NAMES[u]}", "list_units", u) for u in _SHORT_UNITS),
                )
        if data.get("kerf") is None:
            no_width = "with no --kerf, the blade is taken to have no width"
            findings.advise(data.place, no_width, topic=Topic.NO_KERF)
            findings.note(NO_KERF)

    def _go_without_stock(self, data: PlacedDict, needs_stock: bool) -> None:
        """Offer the tables of stock that stand among the pieces."""
        findings, lack = self._findings, "a cut list needs bars to cut from"
        data.put("stock", PlacedList(), data.place)
        if needs_stock and findings.stock_tables:
            answers = (answer for _, answer in findings.stock_tables)
            text = "No --stock is given, but the file lists some. Cut from that?"
            findings.ask(findings.stock_tables[0][0], text, answers, Topic.STOCK_TABLE)
        elif needs_stock:
            raise CurableError(data.place, lack, Cure.GIVE_STOCK)
        else:
            findings.advise(data.place, lack, Cure.GIVE_STOCK, topic=Topic.NO_STOCK)
            findings.found += (
                Finding(
                    place, "this table lists stock", (Cure.USE_STOCK,), Topic.STOCK_TABLE, own.flags
                )
                for place, own in findings.stock_tables
            )


def _for_rack(settings: tuple[Setting, ...], flags: PlacedDict) -> tuple[Setting, ...]:
    """Where `--stock` names a file, a `--stock-range` that names none is in that one."""
    racks = [
        e.name if isinstance(e, Source) else e for e, _ in entries(flags, "stock") if is_link(e)
    ]
    return tuple(
        each._replace(scope=str(racks[0])) if racks and each[:2] == ("stock_range", "") else each
        for each in settings
    )


def _checked(parse: Any, value: object, place: str) -> Any:
    try:
        return None if value is None else parse(value)
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None


def _merged(portions: list[Portion]) -> PlacedDict:
    """Join the pieces of all sources. Only one of them may hold more than pieces."""
    if len(portions) == 1:
        return portions[0].data
    whole = [each.data for each in portions if each.is_document or each.data.keys() - {"pieces"}]
    if len(whole) > 1:
        raise OrderError(
            f"{whole[0].place} and {whole[1].place} are both whole orders; "
            "plan them one by one, or with `cuttingstock batch`"
        )
    data = PlacedDict((whole or [portions[0].data])[0].place)
    for key, value in whole[0].items() if whole else ():
        data.put(key, value, whole[0].places[key])
    pieces = PlacedList()
    for portion in portions:
        if portion.data.get("pieces") and not entries(portion.data, "pieces"):
            raise OrderError(f"{portion.data.places['pieces']}: pieces: must be a list of rows")
        for entry, place in entries(portion.data, "pieces"):
            pieces.add(entry, place)
    data.put("pieces", pieces, data.place)
    return data


def _files_and_rack(
    lists: list[Path], racks: list[Path], replaced: list[Path]
) -> tuple[tuple[Path, ...], Path | None]:
    """A rack that `--stock` replaced still counts as an input, so that no output overwrites it."""
    rack = racks[0] if len(racks) == 1 and not any(map(racks[0].samefile, lists)) else None
    return tuple(dict.fromkeys([*lists, *racks, *filter(os.path.isfile, replaced)])), rack
