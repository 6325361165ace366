"""What people and programs write in cut lists. The words are data, in languages/.

Each file has two tables of words that are separated by commas. `headers` lists, for each role of
a column, the headers that announce it. `cells` lists what cells, headings and the other words of
a header say: the `shape` or `substance` of a bar, a `plate` or `hardware` that is none, a `total`.
In both, `idle` has the people, places and states of work that say nothing of a material.
"""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

# Where two languages spell a header alike, the earlier one says what it means.
LANGUAGES = "en de fr es it pt nl pl cs ru uk tr vi sv fi hu id zh ja ko ro el th ar he"
LONGEST_LABEL = 120  # longer text is a note
REMEMBERED_CELLS = 2**16  # so that a long list's cells are each looked at once

_LONGEST_PHRASE = 5  # words
_SHORTEST_STEM = 6  # letters
_LETTERS = str.maketrans({"×": "x", "∑": "σ", "ı": "i", "⌀": "ø", "đ": "d"})
_ACCENTS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]+")  # Chinese, Japanese, Korean


@lru_cache(maxsize=REMEMBERED_CELLS)
def simplified(text: str) -> str:
    """Reduce text to lower-case words without accents or punctuation."""
    text = text[:LONGEST_LABEL]
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.replace("º", "")).casefold()
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", text)).translate(_LETTERS)
    return " ".join(_WORD.findall(text.lower()))


@cache
def _tables() -> dict[str, dict[str, list[str]]]:
    """For `headers` and `cells`, the keys under which each word is listed."""
    import tomllib

    tables: dict[str, dict[str, list[str]]] = {"headers": {}, "cells": {}}
    for language in LANGUAGES.split():
        path = Path(__file__).with_name("languages") / f"{language}.toml"
        for title, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for key, words in table.items():
                for word in words.split(","):
                    tables[title].setdefault(simplified(word), []).append(key)
    return tables


def role_of(header: str) -> str | None:
    """Return the role that a simplified header announces as a whole."""
    roles = _tables()["headers"]
    found = roles.get(header) or roles.get(re.sub("(?<=[aou])e", "", header))  # "Laenge"
    return found[0] if found else None


def means(text: str, meaning: str) -> bool:
    """Whether the whole text is one of the words with this meaning."""
    return meaning in _tables()["cells"].get(simplified(text), ())


def roles_in(header: str) -> set[str]:
    """Return the roles that the words of a header announce."""
    roles = _tables()["headers"]
    return {roles[each][0] for each in _phrases(simplified(header), "headers") if each in roles}


def roles_by_stem(header: str) -> set[str]:
    """As `roles_in`, for words that go on from a known one: "Profilname", "профиля"."""
    roles = _tables()["headers"]
    stems = (w[:end] for w in simplified(header).split() for end in range(_SHORTEST_STEM, len(w)))
    return {roles[s + ending][0] for s in stems for ending in ("", "e", "ь") if s + ending in roles}


@lru_cache(maxsize=REMEMBERED_CELLS)
def meanings(text: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """Return each word or known phrase of a text, with what it means."""
    known = _tables()["cells"]
    return tuple((each, tuple(known.get(each, ()))) for each in _phrases(simplified(text), "cells"))


def mentions(text: str, *wanted: str) -> bool:
    """Whether some word of the text has one of these meanings."""
    return not _all_meanings(text).isdisjoint(wanted)


@lru_cache(maxsize=REMEMBERED_CELLS)
def _all_meanings(text: str) -> frozenset[str]:
    return frozenset(meaning for _, found in meanings(text) for meaning in found)


@cache
def _first_words(title: str) -> frozenset[str]:
    return frozenset(phrase.split()[0] for phrase in _tables()[title] if " " in phrase)


def _phrases(text: str, title: str) -> list[str]:
    """Split simplified text into the longest known phrases, and single words."""
    if text.isascii():
        return _joined(text.split(), " ", title)
    words = _UNSPACED.sub(lambda run: f" {' '.join(_joined(list(run[0]), '', title))} ", text)
    return _joined(words.split(), " ", title)


def _joined(parts: list[str], joint: str, title: str) -> list[str]:
    if joint and _first_words(title).isdisjoint(parts):
        return parts
    known = _tables()[title]
    phrases, start = [], 0
    while start < len(parts):
        ends = range(min(len(parts), start + _LONGEST_PHRASE), start + 1, -1)
        end = next((end for end in ends if joint.join(parts[start:end]) in known), start + 1)
        phrases.append(joint.join(parts[start:end]))
        start = end
    return phrases
