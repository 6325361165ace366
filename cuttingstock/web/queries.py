"""The whole numbers of a request, and the part of a list that it asks for."""

from collections.abc import Mapping
from typing import Any

from cuttingstock.errors import FieldError
from cuttingstock.shop.listing import Listing
from cuttingstock.values import fields, order_data

MAX_SEARCH_LENGTH = 200


def number(given: Mapping[str, Any], key: str) -> int | None:
    return order_data.read_key(dict(given), key, fields.count)


def required_number(given: Mapping[str, Any], key: str) -> int:
    if (value := number(given, key)) is None:
        raise FieldError("is missing; give a whole number", (key,))
    return value


def listing_of(query: Mapping[str, str], sort: str = "", limit: int | None = None) -> Listing:
    """`sort` and `limit` hold unless the query has its own."""
    asked = number(query, "limit")
    return Listing(
        query.get("search", "")[:MAX_SEARCH_LENGTH],
        query.get("sort") or sort,
        number(query, "offset") or 0,
        limit if asked is None else asked,
    )
