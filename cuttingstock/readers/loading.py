"""From a path and the command line's overrides to an `Order`."""

from dataclasses import dataclass
from pathlib import Path

from cuttingstock.errors import FieldError
from cuttingstock.order import Order
from cuttingstock.readers import files
from cuttingstock.readers.bpplib import parse_bpplib
from cuttingstock.readers.documents import parse_json, parse_yaml
from cuttingstock.readers.places import located

ORDER_SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".xlsx", ".txt")


@dataclass(frozen=True)
class Loaded:
    order: Order
    files: tuple[Path, ...]
    rack: Path | None


def read_order(
    path,
    *,
    stock=(),
    kerf=None,
    trim=None,
    units=None,
    columns=None,
    decimal=None,
    sheet=None,
    on_notice=None,
) -> Loaded:
    path = Path(path)
    text = files.decode(files.read_bytes(path), str(path), on_notice or (lambda line: None))
    data = {".json": parse_json, ".txt": parse_bpplib}.get(path.suffix, parse_yaml)(text, str(path))
    try:
        return Loaded(Order.from_dict(data), (path,), None)
    except FieldError as error:
        raise located(error, data) from None


def load(path, **options) -> Order:
    return read_order(path, **options).order
