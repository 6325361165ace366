"""How to solve an order, as a query or the page's settings give it."""

import math
from collections.abc import Mapping
from typing import Any

from cuttingstock.errors import FieldError, quoted
from cuttingstock.solve import TIDY_CHOICES
from cuttingstock.values import fields
from cuttingstock.web.limits import DEFAULT_TIME_LIMIT, MAX_TIME_LIMIT


def _time_limit(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= MAX_TIME_LIMIT:
        raise FieldError(f"must be from 0 to {MAX_TIME_LIMIT} seconds, not {quoted(text)}")
    return seconds


def _tidy(text: str) -> str:
    if text not in TIDY_CHOICES:
        raise FieldError(f"must be one of {', '.join(TIDY_CHOICES)}, not {quoted(text)}")
    return text


_CHECKS = {"time_limit": _time_limit, "tidy": _tidy, "partial": fields.switch}
OPTION_KEYS = tuple(_CHECKS)


def solve_options(given: Mapping[str, str]) -> dict[str, Any]:
    """Return the keywords for `solve`. An empty value leaves the default."""
    options: dict[str, Any] = {"time_limit": DEFAULT_TIME_LIMIT}
    for key, text in fields.mapping(given, OPTION_KEYS, "time_limit=30").items():
        try:
            options |= {key: _CHECKS[key](text)} if text else {}
        except FieldError as error:
            raise error.under(key) from None
    return options
