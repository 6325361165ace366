"""Exact numbers from text and from Python's numeric types."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.limits import MAX_DIGITS, MAX_NUMBER_LENGTH

_TOO_LARGE = 10**MAX_DIGITS
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．", "0123456789.")
_TOO_MANY_DIGITS = f"has too many digits or too large an exponent; the limit is {MAX_DIGITS} digits"

# Digits with whatever marks stand between them. A space or an apostrophe groups thousands only
# before exactly three digits that are neither inches nor the top of a fraction.
NUMERAL = re.compile(r"""(?:\d|[.,](?=\d))(?:\d|[.,](?=\d)|(?<=\d)[\s'’]\d{3}(?![\d/⁄"”″]))*""")
_PLAIN = re.compile(r"\+?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?(?P<exponent>\d+))?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d+)(?: +| *- *))?(\d+) */ *(\d+)", re.ASCII)
_SPELLINGS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<group>[{other}\s'’])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}](?P<decimals>\d+))?"
    )
    for mark, other in (".,", ",.")
}


def readings(numeral: str) -> dict[str, str]:
    """Spell a numeral plainly under each decimal mark with which it makes sense.

    "1,200" gives {".": "1200", ",": "1.200"}, but "862,5" gives only {",": "862.5"}.
    """
    found = {}
    for mark, spelling in _SPELLINGS.items():
        if match := spelling.fullmatch(numeral):
            whole = re.sub(r"\D", "", match[1])
            found[mark] = f"{whole}.{match['decimals']}" if match["decimals"] else whole
    return found


def both_readings(text: str, options: dict[str, str]) -> str:
    """Say what an ambiguous number could mean."""
    low, high = sorted(Decimal(option) for option in options.values())
    return f"{quoted(text)} could mean {low.normalize():f} or {high:f}"


def without_grouping(text: str) -> str:
    """Rewrite the numerals of typed text plainly. A lone point is always a decimal point."""

    def plain(match: re.Match[str]) -> str:
        options = readings(match[0])
        if "," in match[0] and len(options) > 1:
            raise FieldError(f"{both_readings(match[0], options)}; write the one that you mean")
        return next(iter(options.values()), match[0])

    return NUMERAL.sub(plain, text)


def parse_plain(text: str) -> Fraction | None:
    """Read "12", "0.1", "1e3", "1/8", "27 3/4" or "27-3/4"; return None for anything else."""
    if match := _PLAIN.fullmatch(text):
        if int(match["exponent"] or 0) > 2 * MAX_DIGITS:
            raise FieldError(f"{quoted(text)} {_TOO_MANY_DIGITS}")
        return Fraction(text)
    if match := _FRACTION.fullmatch(text):
        whole, top, bottom = (int(part or 0) for part in match.groups())
        if bottom and (match[1] is None or top < bottom):
            return whole + Fraction(top, bottom)
    return None


def number_text(text: str) -> str:
    """Trim the text of a number, and refuse it if it is negative or absurdly long."""
    text = text.strip()
    if len(text) > MAX_NUMBER_LENGTH:
        raise FieldError(
            f"{quoted(text)} is too long for a number; the limit is {MAX_DIGITS} digits"
        )
    if re.match(r"[-−] ?[.,]?\d", text):
        raise FieldError(f"must not be negative, but is {quoted(text)}")
    return text.translate(_FULL_WIDTH)


def bounded(value: Fraction) -> Fraction:
    """Return the value if it is neither negative nor beyond the limit on digits."""
    top, bottom = value.as_integer_ratio()
    if top < 0:
        raise FieldError("must not be negative")
    if top >= _TOO_LARGE or bottom >= _TOO_LARGE:
        raise FieldError(_TOO_MANY_DIGITS)
    return value


def exact_number(value: object) -> Fraction:
    """Return a number that is 0 or more, exactly. The float 0.1 means one tenth."""
    if type(value) is Fraction:
        return bounded(value)
    if type(value) is int:
        return bounded(Fraction(value))
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise FieldError(f"must be a number, not {quoted(value)}")
    if isinstance(value, Rational):
        return bounded(Fraction(int(value.numerator), int(value.denominator)))
    text = number_text(str(value))
    number = parse_plain(text)
    if number is None:
        number = parse_plain(without_grouping(text))
    if number is None:
        raise FieldError(f"{quoted(text)} is not a number; write it like 12 or 41.5")
    return bounded(number)


def grain(values: Iterable[Fraction], finest: Fraction = Fraction(0)) -> Fraction:
    """Return the largest number of which every value is a whole multiple, or 1 if all are 0.

    Return 0 once its denominator alone is finer than `finest`: that can grow with every value.
    """
    top, bottom = 0, 1
    for numerator, denominator in {value.as_integer_ratio() for value in values}:
        top, bottom = math.gcd(top, numerator), math.lcm(bottom, denominator)
        if bottom * finest.numerator > finest.denominator:
            return Fraction(0)
    return Fraction(top or 1, bottom)
