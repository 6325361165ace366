"""Bytes and text from a file, in whichever common encoding it was saved."""

import codecs
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path

from cuttingstock.errors import OrderError, one_line
from cuttingstock.readers.tables.guessing.words.vocabulary import roles_in
from cuttingstock.values.limits import MAX_FILE_BYTES

Notify = Callable[[str], None]

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FIRST_BYTES = 2**16  # a read sets aside all that it asks for, which is slow for many small files
_SAMPLE_BYTES = 4096  # enough to tell encodings apart, however large the file
_SAMPLE_WORDS = 20  # a header's
_HEADER_WEIGHT = 4  # characters

# Code pages without a mark, commonest first, each with the languages that it is used for.
_WESTERN = ("äöüß", "àâæçéèêëîïôœùûü", "áéíñóúü", "ãõáàâçéêíóôú", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ",)
_CODE_PAGES = (
    ("cp1252", "Windows-1252", _WESTERN),
    ("cp1250", "Windows-1250", _CENTRAL),
    ("cp1251", "Windows-1251", _CYRILLIC),
    ("cp1254", "Windows-1254", ("çğıöşü",)),
    ("cp949", "Korean (code page 949)", ()),
    ("gbk", "Chinese (GBK)", ()),
    ("cp932", "Japanese (Shift JIS)", ()),
    ("mac-roman", "Mac Roman", _WESTERN),
    ("cp850", "DOS code page 850", _WESTERN),
)
# The two-byte code pages, and the bytes of their everyday characters.
_EVERYDAY = {
    "cp949": re.compile(rb"(?:[\xb0-\xc8][\xa1-\xfe])+"),
    "gbk": re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe])+"),
    "cp932": re.compile(rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc])+"),
}
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_PADDING = re.compile(r'(?<!\0)\0++(?=[,;\t\r\n"]|$)')  # as fixed-width exports leave it
# At home in a cut list in any language; all but the apostrophe only outside words.
_SIGN = re.compile(r"’|[°±×Øø€£§µ¼½¾‘“”–—´\xa0](?:(?![a-z])|(?<![^\W\d_].))")


def label(path: Path | str) -> str:
    """Name a file in a message."""
    name = str(path)
    return name if name.isprintable() else one_line(name)


def read_bytes(path: Path) -> bytes:
    """Return a file's content, unless it is missing or too large."""
    try:
        with path.open("rb") as file:
            content = file.read(_FIRST_BYTES)
            if len(content) == _FIRST_BYTES:
                content += file.read(MAX_FILE_BYTES + 1 - _FIRST_BYTES)
    except (OSError, ValueError) as error:  # a null or unencodable character is a ValueError
        reason = getattr(error, "strerror", None) or "not a valid file name"
        raise OrderError(f"{label(path)}: cannot be read: {reason}") from None
    if len(content) > MAX_FILE_BYTES:
        raise OrderError(f"{label(path)}: is over the limit of {MAX_FILE_BYTES >> 20} MB; split it")
    return content


def decode(content: bytes, source: str, notify: Notify, sample: bytes = b"") -> str:
    """Return the text of a file. Line ends stay as they are: a quoted cell may hold them.

    Files that share a code page are given their `legacy_sample`, since one may be too short.
    """
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding not in (None, "utf-8"):
            reason = f"is not valid {encoding.upper()}; save the file again as UTF-8"
            raise OrderError(f"{source}: {reason}") from None
        text, name = _decode_legacy(content, error.start, sample)
        notify(f"{source}: read as {name}; if names look wrong, save the file as UTF-8")
    text = _PADDING.sub("", text) if "\0" in text else text
    if "\0" in text:
        raise OrderError(f"{source}: is not a text file; save it as UTF-8 text or as .xlsx")
    return text.replace("\ufeff", "").removesuffix("\x1a")  # the DOS end-of-file mark


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def legacy_sample(contents: Iterable[bytes]) -> bytes:
    """Return the different lines, from files without a mark, that are not UTF-8."""
    unmarked = (each for each in contents if not each.isascii() and not _marked_encoding(each))
    lines = (line.strip() for content in unmarked for line in content.split(b"\n"))
    sample: dict[bytes, None] = {}
    room = _SAMPLE_BYTES
    for line in lines:
        if line not in sample and line.decode("utf-8", "ignore").encode() != line:
            sample[line[:room]] = None
            if (room := room - len(line)) <= 0:
                break
    return b"\n".join(sample)


def _decode_legacy(content: bytes, first_fault: int, sample: bytes) -> tuple[str, str]:
    """Decode what is not UTF-8, and name the encoding."""
    valid = content.decode("utf-8", "ignore")
    stray = len(content) - len(valid.encode())
    sound = len(valid) - len(valid.encode("ascii", "ignore"))
    # Two-byte code pages form valid UTF-8 by chance, but then right beside bytes that do not.
    around = content[max(0, first_fault - 1) : first_fault + 2]
    alone = sum(byte > 0x7F for byte in around) == 1
    if (alone and sound >= stray) or content.startswith(codecs.BOM_UTF8):
        lenient = content.decode("utf-8", "surrogateescape")
        return lenient.translate(_STRAY_BYTES), "UTF-8 with some Windows-1252"
    line_start = content.rfind(b"\n", 0, first_fault) + 1
    sample = sample or content[line_start : line_start + _SAMPLE_BYTES]
    codec, name = _code_page(b"\n".join(line for line in sample.split(b"\n") if not line.isascii()))
    return content.decode(codec, "replace"), name


@lru_cache(maxsize=64)  # the thousands of files of one job have the same few words
def _code_page(sample: bytes) -> tuple[str, str]:
    return max(_CODE_PAGES, key=lambda page: _likeness(sample, page[0], page[2]))[:2]


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that each digit and Latin letter has.
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likeness(sample: bytes, codec: str, alphabets: tuple[str, ...]) -> int:
    """Count the characters beyond ASCII that make sense in one language under a code page.

    General detectors need more text than a cut list has. Known headers weigh most, since a garbled
    one loses its role.
    """
    text = sample.decode(codec, "replace")
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()]
    known = _HEADER_WEIGHT * sum(_is_header(word, codec) for word in words[:_SAMPLE_WORDS])
    if codec in _EVERYDAY:
        spellings = (word.encode(codec, "replace") for word in words if len(word) > 1)
        return known + sum(len(each) for each in spellings if _EVERYDAY[codec].fullmatch(each))
    if alphabets is _CYRILLIC:
        words = [word for word in words if len(word) > 1 and not re.search("[A-Za-z]", word)]
    else:
        words = [word for word in words if len(word) < 3 or re.search("[A-Za-z]", word)]
    spelt = "".join(w for w in words if w.islower() or w.isupper() or w.istitle()).lower()
    letters = max(sum(map(spelt.count, alphabet)) for alphabet in alphabets)
    return known + letters + len(_SIGN.findall(text))


def _is_header(word: str, codec: str) -> bool:
    """A few Latin letters spell some header by chance, so they do not count."""
    if codec in _EVERYDAY:
        return bool(roles_in(re.sub("[A-Za-z]", "", word)))
    return len(word) > 2 and bool(roles_in(word))
