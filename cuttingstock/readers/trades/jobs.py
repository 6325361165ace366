"""From the files, folders and zips that a detailer sends to the rows of one order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers import files
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.folders import BVBS_SUFFIX, KISS_SUFFIX, TRADE_SUFFIXES
from cuttingstock.readers.notices import CurableError, Cure
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.sources import ZIP_SUFFIX, Source
from cuttingstock.readers.trades import repeats
from cuttingstock.readers.trades.archive import unpack
from cuttingstock.readers.trades.bvbs import read_bvbs
from cuttingstock.readers.trades.bvbs_legs import settle_lengths
from cuttingstock.readers.trades.dstv import read_dstv
from cuttingstock.readers.trades.kiss import read_kiss
from cuttingstock.readers.trades.nesting import PartRow
from cuttingstock.readers.trades.omissions import Omissions
from cuttingstock.readers.trades.parts import Part, report_remarks
from cuttingstock.readers.trades.walls import tell_sections_apart
from cuttingstock.values.lengths import UNIT_NAMES
from cuttingstock.values.limits import MAX_JOB_LINES, MAX_JOB_PARTS, MAX_PIECE_ROWS

_LISTED_KINDS = 6  # of the files that are not read


def read_trades(sources: Sequence[Source], options: TableOptions, stock: bool) -> list[Portion]:
    """Return one portion, or two if only some of the files are in inches."""
    first, findings = sources[0], options.findings
    if stock:
        raise OrderError(f"{first.label}: can hold pieces, but no stock; name a rack file")
    place = first.label + (f" and {len(sources) - 1:,} more" if sources[1:] else "")
    held = _wanted_parts(sources, options)
    parts = [part for own in held for part in own]
    if not parts:
        cures = [Cure.INCLUDE_PARTS] if findings.left_out else []
        raise CurableError(place, "every part was left out, so there is nothing to cut", *cures)

    whole = replace(options.of_file(first.name), several=False)  # an answer is for all the files
    repeats.take_marks_from_names(parts, whole)
    settle_lengths(place, parts, whole)
    if not repeats.ask_which_format(place, held, whole):
        parts = repeats.without_repeats(place, parts, whole)
    repeats.tell_marks_apart(parts)
    report_remarks(place, ((part.mark, each) for part in parts for each in part.remarks), findings)
    by_unit = repeats.grouped(parts, lambda part: part.unit)
    return [_portion(place, unit, own, options) for unit, own in by_unit.items()]


def _wanted_parts(holders: Sequence[Source], options: TableOptions) -> list[list[Part]]:
    """Return the parts of each folder, zip or file, without those that are left out."""
    members = [
        (number, source, Omissions(source, holder, options))
        for number, holder in enumerate(holders)
        for source in _members(holder, options.findings)
    ]
    reader = _JobReader(options, files.legacy_sample(source.content for _, source, _ in members))
    read = [
        (number, omissions, list(reader.read(source)))
        for number, source, omissions in members
        if not omissions.omits_file()
    ]
    tell_sections_apart([part for *_, parts in read for part in parts], options.findings)
    held: list[list[Part]] = [[] for _ in holders]
    for number, omissions, parts in read:
        held[number] += omissions.wanted(parts)
    return held


class _JobReader:
    def __init__(self, options: TableOptions, sample: bytes) -> None:
        self._options = options
        self._sample = sample
        self._has_named_encoding = False
        self._lines = self._parts = 0

    def read(self, source: Source) -> Iterator[Part]:
        text = files.decode(source.content, source.label, self._notice_encoding, self._sample)
        text = files.unix_lines(text.replace("\r\r\n", "\n"))  # twice through a Windows pipe
        self._lines += text.count("\n")
        if self._lines > MAX_JOB_LINES:
            raise OrderError(f"{source.label}: the job has over {MAX_JOB_LINES:,} lines; split it")
        if source.suffix == BVBS_SUFFIX:
            parts = read_bvbs(source, text, self._options.findings)
        else:
            parts = (read_kiss if source.suffix == KISS_SUFFIX else read_dstv)(source, text)
        for part in parts:
            self._parts += 1
            if self._parts > MAX_JOB_PARTS:
                raise OrderError(
                    f"{part.place}: the job has over {MAX_JOB_PARTS:,} parts; split it"
                )
            yield part

    def _notice_encoding(self, notice: str) -> None:
        """The files of a job come from one program, so the first speaks for all."""
        if not self._has_named_encoding:
            self._options.findings.notify(notice)
        self._has_named_encoding = True


def _members(holder: Source, findings: Findings) -> Sequence[Source]:
    contents = unpack(holder) if holder.suffix == ZIP_SUFFIX else holder.contents
    if contents is None:
        return [holder]
    if not contents.members:
        advice = "name a cut list or an order itself"
        advice += ", or plan each with `cuttingstock batch`" if holder.contents else ", unpacked"
        raise OrderError(
            f"{holder.label}: cannot be read as a job, since it holds no DSTV, BVBS or KISS file "
            f"({', '.join(TRADE_SUFFIXES)}); {advice}"
        )
    if others := Counter(PurePath(name).suffix.lower() or "other" for name in contents.others):
        # A zip may hold more parts, so it is never one of the kinds that go unnamed.
        kinds = sorted(others, key=lambda kind: (kind != ZIP_SUFFIX, -others[kind]))
        counts = ", ".join(f"{others[kind]:,} {excerpt(kind)}" for kind in kinds[:_LISTED_KINDS])
        more = " and more" if kinds[_LISTED_KINDS:] else ""
        findings.notify(f"{holder.label}: files of other kinds are not read: {counts}{more}")
    return contents.members


def _alike(parts: list[Part]) -> Iterator[list[Part]]:
    """A mark that several assemblies use for one piece is one row at the saw."""
    for marked in repeats.grouped(parts, lambda part: part.mark).values():
        if len(marked) == 1:  # as most are, and fractions are slow to hash
            yield marked
        else:
            yield from repeats.grouped(
                marked, lambda part: (part.cut, part.plane, part.is_bent)
            ).values()


def _portion(place: str, unit: str, parts: list[Part], options: TableOptions) -> Portion:
    portion = Portion(PlacedDict(place), column_unit=unit)
    rows = PlacedList()
    for same in _alike(parts):
        part = same[0]
        row = PartRow(part, nests=options.mitres)
        row.put("name", part.mark or None, part.place)
        row.put("length", portion.length((part.length, unit)), part.place)
        row.put("quantity", sum(each.quantity for each in same), part.place)
        row.put("material", part.material, part.place)
        row.put("angles", part.angles if part.plane else None, part.place)
        rows.add(row, part.place)
    if len(rows) > MAX_PIECE_ROWS:
        raise OrderError(f"{place}: has over {MAX_PIECE_ROWS:,} different parts; split the job")
    portion.data.put("pieces", rows, place)
    formats = " and ".join(dict.fromkeys(part.key[0] for part in parts))
    count = f"{len(rows):,} {formats} {'part' if len(rows) == 1 else 'parts'}"
    options.findings.notify(f"{place}: read {count}; lengths in {UNIT_NAMES[unit]}")
    return portion
