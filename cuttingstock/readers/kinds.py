"""The kinds of source, and the reader of each.

A reader gets all the sources of its kind at once, so that many files can be one list. It returns
their rows, and reports rows left out, notes and questions to `options.findings`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from cuttingstock.errors import OrderError
from cuttingstock.readers import files
from cuttingstock.readers.documents.parsing import parse_json, parse_yaml
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.sources import (
    DOCUMENT_SUFFIXES,
    FOLDER,
    JOB_SUFFIXES,
    LIST_SUFFIXES,
    TABLE_SUFFIXES,
    Source,
)
from cuttingstock.readers.trades.bpplib import looks_like_bpplib, parse_bpplib


class Kind(NamedTuple):
    suffixes: tuple[str, ...]
    read: Callable[[Sequence[Source], TableOptions, bool], list[Portion]]  # True for stock


def _read_tables(sources: Sequence[Source], options: TableOptions, stock: bool) -> list[Portion]:
    from cuttingstock.readers.tables.opening import read_tables  # a YAML order needs none of it

    return [
        portion
        for source in sources
        for portion in read_tables(source, options.of_file(source.name), stock=stock)
    ]


def _read_trades(sources: Sequence[Source], options: TableOptions, stock: bool) -> list[Portion]:
    from cuttingstock.readers.trades.jobs import read_trades

    return read_trades(sources, options, stock)


LIST_KINDS = (Kind(TABLE_SUFFIXES, _read_tables), Kind((*JOB_SUFFIXES, FOLDER), _read_trades))
ORDER_SUFFIXES = (*DOCUMENT_SUFFIXES, *LIST_SUFFIXES)


def read_lists(sources: Sequence[Source], options: TableOptions, *, stock: bool) -> list[Portion]:
    """Read lists of pieces or of stock, each by the reader of its kind."""
    options = replace(options, several=options.several or len(sources) > 1)
    by_kind: dict[Kind, list[Source]] = {}
    for source in sources:
        kind = next((kind for kind in LIST_KINDS if source.suffix in kind.suffixes), None)
        if kind is None:
            known = ", ".join(ORDER_SUFFIXES)
            raise OrderError(f"{source.label}: unknown kind of file; use {known}")
        options.findings.add_source(source.label)
        by_kind.setdefault(kind, []).append(source)
    return [each for kind, group in by_kind.items() for each in kind.read(group, options, stock)]


def read_document(source: Source, options: TableOptions) -> Portion | None:
    """Read a YAML, JSON or BPPLIB order; return None for any other source."""
    if source.suffix in DOCUMENT_SUFFIXES:
        text = files.decode(source.content, source.label, options.findings.notify)
        parse = parse_json if source.suffix == ".json" else parse_yaml
        return Portion(parse(files.unix_lines(text), source.label), is_document=True)
    is_named = options.of_file(source.name).columns
    if source.suffix == ".txt" and not is_named and not source.is_workbook:
        text = files.unix_lines(files.decode(source.content, source.label, lambda _: None))
        if looks_like_bpplib(text):
            return Portion(parse_bpplib(text, source.label), is_document=True)
    return None
