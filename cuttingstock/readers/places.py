"""Order data that remembers where each value was written, so that errors can point there."""

from typing import Any

from cuttingstock.errors import FieldError, OrderError


class PlacedDict(dict[str, Any]):
    """A mapping with its own place, such as "order.yaml, line 4", and that of each key."""

    def __init__(self, place: str) -> None:
        self.place = place
        self.places: dict[str, str] = {}

    def put(self, key: str, value: object, place: str) -> None:
        self[key] = value
        self.places[key] = place


class ListedRow(PlacedDict):
    """A row of a list or a flag. Unlike a document's, its material may be spelt loosely."""


class PlacedList(list[Any]):
    """A list with the place of each item."""

    def __init__(self) -> None:
        self.places: list[str] = []

    def add(self, value: object, place: str) -> None:
        self.append(value)
        self.places.append(place)


def located(error: FieldError, data: PlacedDict) -> OrderError:
    """Return the error with the nearest place that is known along its path."""
    place = data.place
    node: Any = data
    for step in error.path:
        if isinstance(step, int) and not isinstance(node, list):
            continue  # a lone row, as in `stock: 6000`
        if not isinstance(node, PlacedList) and not (isinstance(node, PlacedDict) and step in node):
            break
        parent: Any = node
        place, node = parent.places[step], parent[step]
    return OrderError(f"{place}: {error}")
