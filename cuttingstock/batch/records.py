"""What an output folder remembers of each order, so that a rerun can skip it."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cuttingstock.batch.summary import Row
from cuttingstock.batch.tasks import SUFFIXES, Planned
from cuttingstock.errors import OrderError
from cuttingstock.readers import Loaded
from cuttingstock.writers import write_atomically
from cuttingstock.writers.files import naming_failures

RECORDS_FOLDER = ".cuttingstock"
RECORD_SUFFIX = ".done"
UNUSABLE = (OSError, ValueError, KeyError, TypeError)  # a damaged record only costs a solve


def fingerprint(loaded: Loaded, options: dict[str, Any]) -> str:
    """Sum up all that a plan depends on. The order as read covers the flags that override it."""
    try:
        contents = [path.read_bytes() for path in loaded.files if path.is_file()]
    except OSError as error:
        raise OrderError(f"{error.filename}: cannot be read: {error.strerror}") from None
    return _digest([json.dumps([loaded.order.to_dict(), options]).encode(), *contents])


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


class OutputFolder:
    """Each order's outputs, and a record that is written after them and vouches for them."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._records = path / RECORDS_FOLDER
        with naming_failures(path):
            self._records.mkdir(parents=True, exist_ok=True)
        self._real_path = os.path.realpath(path)

    def outputs(self, name: str) -> list[Path]:
        return [self._path / f"{name}{suffix}" for suffix in SUFFIXES]

    def owners(self) -> dict[str, str]:
        """Return the outputs' name for each order that has a record and still exists."""
        owners = {}
        with suppress(OSError), os.scandir(self._records) as entries:
            for entry in entries:
                name = entry.name.removesuffix(RECORD_SUFFIX)
                with suppress(*UNUSABLE):
                    source = os.path.normpath(Path(self._real_path, self._read(name)["source"]))
                    if Path(source).exists():
                        owners[source] = name
        return owners

    def has_record(self, name: str) -> bool:
        return os.access(self._record(name), os.F_OK)

    def unchanged(self, name: str, source: str, inputs: str) -> Row | None:
        """Return the earlier row, if it came from these inputs and its outputs are intact."""
        with suppress(*UNUSABLE):
            record = self._read(name)
            contents = (path.read_bytes() for path in self.outputs(name))
            if record["inputs"] == inputs and record["outputs"] == _digest(contents):
                if record["source"] != self._from_here(source):  # the order has moved
                    self._write(name, record | {"source": self._from_here(source)})
                return Row(**record["row"])
        return None

    def save(self, name: str, source: str, inputs: str, planned: Planned) -> None:
        for path, content in zip(self.outputs(name), planned.files, strict=True):
            write_atomically(path, content)
        record = {
            "source": self._from_here(source),
            "inputs": None if planned.interrupted else inputs,
            "outputs": _digest(planned.files),
            "row": planned.row._asdict(),
        }
        self._write(name, record)

    def _from_here(self, source: str) -> str:
        """A relative path survives moving the orders and their outputs together."""
        with suppress(ValueError):  # on another drive
            return os.path.relpath(source, self._real_path)
        return source

    def _record(self, name: str) -> Path:
        return self._records / f"{name}{RECORD_SUFFIX}"

    def _read(self, name: str) -> Any:
        return json.loads(self._record(name).read_bytes())

    def _write(self, name: str, record: dict[str, Any]) -> None:
        write_atomically(self._record(name), json.dumps(record).encode())
