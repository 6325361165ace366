"""YAML and JSON as plain data in which every scalar is text and has a line."""

import json
import re
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cuttingstock.errors import OrderError, excerpt, quoted
from cuttingstock.readers.documents.comments import MaterialNames, refuse_cut_key
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.values.limits import MAX_DEPTH, MAX_VALUES

_YAML_NULLS = ("~", "null", "Null", "NULL")
_MERGE_KEY = "<<"
_LAYOUT_SPACES = re.compile(r"^[ \xa0-]*+(?:\w++:[ \xa0]++)?", re.MULTILINE)
_TOO_DEEP = f"is nested too deeply; the limit is {MAX_DEPTH} levels"
_JSON_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]|[^\s,:\[\]{}]+')


@dataclass
class _Open:
    """A list or mapping whose end has not been reached yet."""

    node: PlacedDict | PlacedList
    anchor: str | None
    values_before: int
    key: str | None = None
    key_place: str = ""


class _Builder:
    """Assembles a document from a stream of its parts, without recursion and within the limits."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 1
        self._documents = PlacedList()
        self._open = [_Open(self._documents, None, 0)]
        self._anchors: dict[str, tuple[object, int]] = {}
        self._values = 0

    @property
    def place(self) -> str:
        return f"{self.source}, line {self.line}"

    @property
    def key(self) -> str | None:
        """The key whose value comes next."""
        return self._open[-1].key

    def move_to(self, yaml_mark: Any) -> None:
        if yaml_mark is not None:
            self.line = yaml_mark.line + 1

    def error(self, reason: str) -> OrderError:
        return OrderError(f"{self.place}: {reason}")

    def scalar(self, value: str | None, anchor: str | None = None) -> None:
        self._add(value, 1)
        if anchor:
            self._anchors[anchor] = value, 1

    def alias(self, anchor: str) -> None:
        if anchor not in self._anchors:
            raise self.error(f"*{excerpt(anchor)} names no earlier anchor; if it is text, quote it")
        self._add(*self._anchors[anchor])

    def begin(self, is_mapping: bool, anchor: str | None = None) -> None:
        if len(self._open) > MAX_DEPTH:
            raise self.error(_TOO_DEEP)
        node = PlacedDict(self.place) if is_mapping else PlacedList()
        self._add(node, 1)
        self._open.append(_Open(node, anchor, self._values - 1))

    def end(self) -> None:
        closed = self._open.pop()
        if isinstance(closed.node, PlacedDict) and _MERGE_KEY in closed.node:
            _merge(closed.node)
        if closed.anchor:
            self._anchors[closed.anchor] = closed.node, self._values - closed.values_before

    def finish(self) -> PlacedDict:
        placed = zip(self._documents, self._documents.places, strict=True)
        found = [(document, place) for document, place in placed if document is not None]
        if not found:
            raise OrderError(f"{self.source}: is empty; an order needs stock: and pieces:")
        if len(found) > 1:
            raise OrderError(f"{found[1][1]}: a second document starts; keep one order to a file")
        document, place = found[0]
        if not isinstance(document, PlacedDict):
            raise OrderError(f"{place}: expected stock: and pieces:, not {quoted(document)}")
        document.place = self.source
        return document

    def _add(self, value: object, size: int) -> None:
        self._values += size
        if self._values > MAX_VALUES:
            raise self.error(
                f"is over the limit of {MAX_VALUES:,} values, counting each alias in full"
            )
        parent = self._open[-1]
        if isinstance(parent.node, PlacedList):
            parent.node.add(value, self.place)
        elif parent.key is not None:
            parent.node.put(parent.key, value, parent.key_place)
            parent.key = None
        elif not isinstance(value, str):
            raise self.error(f"a key must be a word, not {quoted(value)}")
        elif value in parent.node:
            first = parent.node.places[value].rpartition(", ")[2]
            raise self.error(f"{excerpt(value)}: repeated key, first on {first}; keep one")
        else:
            parent.key, parent.key_place = value, self.place


def _merge(node: PlacedDict) -> None:
    """Apply YAML's `<<: *defaults`: the mapping's own keys win, then the earlier defaults."""
    merged = node.pop(_MERGE_KEY)
    for defaults in merged if isinstance(merged, list) else [merged]:
        if not isinstance(defaults, PlacedDict):
            raise OrderError(f"{node.places[_MERGE_KEY]}: << must name a mapping")
        for key, value in defaults.items():
            if key not in node:
                node.put(key, value, defaults.places[key])


def parse_yaml(text: str, source: str) -> PlacedDict:
    """Read YAML from its events: composing it would recurse, and loading would convert scalars."""
    import yaml

    builder = _Builder(source)
    if "\xa0" in text:  # text that was copied from a web page
        text = _LAYOUT_SPACES.sub(lambda match: match[0].replace("\xa0", " "), text)
    materials = MaterialNames(text)
    try:
        for event in yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            builder.move_to(event.start_mark)
            tag = getattr(event, "tag", None)
            if tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool|map|seq)", tag):
                raise builder.error(
                    f"the tag {quoted(tag)} is not allowed; if it is text, quote it"
                )
            if isinstance(event, yaml.ScalarEvent):
                if builder.key == "material":
                    end = event.end_mark
                    cut_at = (end.line, end.column) if end and not event.style else None
                    materials.add(event.value, builder.place, cut_at)
                is_null = not event.value or (event.value in _YAML_NULLS and builder.key != "name")
                builder.scalar(None if is_null and not event.style else event.value, event.anchor)
            elif isinstance(event, yaml.AliasEvent):
                builder.alias(event.anchor or "")
            elif isinstance(event, yaml.CollectionStartEvent):
                builder.begin(isinstance(event, yaml.MappingStartEvent), event.anchor)
            elif isinstance(event, yaml.CollectionEndEvent):
                builder.end()
    except yaml.MarkedYAMLError as error:
        builder.move_to(error.problem_mark)
        if "nesting depth" in (error.problem or ""):  # libyaml looks ahead, and may notice first
            raise builder.error(_TOO_DEEP) from None
        refuse_cut_key(text, source)
        began = error.context_mark.line + 1 if error.context_mark else builder.line
        context = f" ({error.context} from line {began})" if began != builder.line else ""
        raise builder.error(
            f"not valid YAML: {error.problem}{context}; "
            "indent with spaces, close each bracket, and quote text that holds : or #"
        ) from None
    except yaml.reader.ReaderError as error:
        builder.line = text.count("\n", 0, max(0, text.find(chr(error.character)))) + 1
        raise builder.error(f"has the control character {error.character:#x}; remove it") from None
    materials.check()
    document = builder.finish()
    if isinstance(document.get("materials"), str):
        refuse_cut_key(text, source)
    return document


def parse_json(text: str, source: str) -> PlacedDict:
    """Read JSON: the standard parser checks the syntax, and a scan of tokens finds the lines."""
    builder = _Builder(source)
    # Counted first, as the parser has no limit of its own. A value has at most two tokens.
    if len(text) > MAX_VALUES and any(islice(_JSON_TOKEN.finditer(text), 2 * MAX_VALUES, None)):
        raise OrderError(f"{source}: is over the limit of {MAX_VALUES:,} values; split the order")
    try:
        json.loads(text, object_pairs_hook=len, parse_int=len, parse_float=len)
    except json.JSONDecodeError as error:
        builder.line = error.lineno
        raise builder.error(
            f"not valid JSON at column {error.colno}: {error.msg}; "
            "JSON needs double quotes, and allows no comments or trailing commas"
        ) from None
    except RecursionError:
        raise builder.error(_TOO_DEEP) from None
    position = 0
    for match in _JSON_TOKEN.finditer(text):
        builder.line += text.count("\n", position, match.start())
        position, token = match.start(), match[0]
        if token in ("{", "["):
            builder.begin(token == "{")
        elif token in ("}", "]"):
            builder.end()
        elif token.startswith('"'):
            builder.scalar(json.loads(token) if "\\" in token else token[1:-1])
        else:
            builder.scalar(None if token == "null" else token)
    return builder.finish()
