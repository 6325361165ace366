"""The SQLite file. Each use of it is one transaction, on a connection of its own."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from cuttingstock.errors import ShopError, one_line
from cuttingstock.shop.errors import DiskFull
from cuttingstock.shop.schema import APPLICATION_ID, MIGRATIONS

Database = sqlite3.Connection

SECONDS_TO_WAIT = 20  # for another device or command, whose change takes milliseconds
LARGEST_ID = 2**63 - 1

_DAMAGED = "it is damaged, and was left as it is; put a backup in its place"
_NO_SHOP = "it is not a shop file, and was left as it is; name another"
_CAUSES = {
    sqlite3.SQLITE_NOTADB: _NO_SHOP,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_FULL: "the disk is full, so nothing was changed; make room and try again",
    sqlite3.SQLITE_IOERR: "the disk failed or is full, so nothing was changed",
    sqlite3.SQLITE_BUSY: "another program is holding it, so nothing was changed; try again",
    sqlite3.SQLITE_READONLY: "it or its folder is read-only, so nothing was changed",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened; check its name, and that you may write there",
}


def default_path() -> Path:
    if named := os.environ.get("CUTTINGSTOCK_SHOP"):
        return Path(named)
    from platformdirs import user_data_path

    return user_data_path("cuttingstock", appauthor=False) / "shop.sqlite"


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def local_time(stored: str) -> str:
    return f"{datetime.fromisoformat(stored).astimezone():%Y-%m-%d %H:%M}"


class ShopFile:
    """It is made by the first change. Until then it reads as an empty shop."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()

    def check(self) -> None:
        """Refuse a file that is damaged anywhere, not only where it is first read."""
        with self.reading() as db:
            if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise self._error(_DAMAGED)

    @contextmanager
    def reading(self) -> Iterator[Database]:
        with self._explained(), closing(self._open_to_read()) as db:
            yield db

    @contextmanager
    def writing(self) -> Iterator[Database]:
        """All of it is on the disk when this ends, or else none. Writers take turns."""
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(_connect(self.path)) as db:
                db.execute("BEGIN IMMEDIATE")
                _migrate(db, self._version(db))
                before = db.total_changes
                yield db
                if db.total_changes > before:
                    db.execute("UPDATE shop SET revision = revision + 1")
                db.execute("COMMIT")

    def _open_to_read(self) -> Database:
        if self.path.exists():
            db = _connect(self.path)
            try:
                db.execute("BEGIN")
                version = self._version(db)
            except BaseException:
                db.close()
                raise
            if version == len(MIGRATIONS):
                return db
            db.close()
            if version:
                with self.writing():
                    pass  # which migrates it
                return self._open_to_read()
        empty = _connect(":memory:")
        _migrate(empty, 0)
        return empty

    def _version(self, db: Database) -> int:
        version: int = db.execute("PRAGMA user_version").fetchone()[0]
        owner = db.execute("PRAGMA application_id").fetchone()[0]
        if owner != APPLICATION_ID:
            has_tables = db.execute("SELECT 1 FROM sqlite_master").fetchone()
            # SQLite takes a file of one byte for an empty one.
            if owner or version or has_tables or self.path.stat().st_size == 1:
                raise self._error(_NO_SHOP)
        elif version < 1:
            raise self._error(_DAMAGED)
        if version > len(MIGRATIONS):
            raise self._error("it is from a later version, and was left as it is; upgrade")
        return version

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code not in _CAUSES:
                raise
            is_full = code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
            raise self._error(_CAUSES[code], DiskFull if is_full else ShopError) from error
        except OSError as error:
            raise self._error((error.strerror or str(error)).lower()) from error

    def _error(self, cause: str, kind: type[ShopError] = ShopError) -> ShopError:
        return kind(one_line(f"the shop {self.path}: {cause}"))


def _connect(path: Path | str) -> Database:
    """The journal is the plain kind, so that between changes the one file is the whole shop."""
    db = sqlite3.connect(path, timeout=SECONDS_TO_WAIT, isolation_level=None)
    try:
        db.row_factory = sqlite3.Row
        db.create_function("folded", 1, _folded, deterministic=True)
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA synchronous = EXTRA")  # with this journal, FULL may lose the last change
    except BaseException:
        db.close()
        raise
    return db


def _folded(text: str | None) -> str:
    """SQLite's own `lower` knows only ASCII."""
    return text.casefold() if text else ""


def _migrate(db: Database, version: int) -> None:
    for number, statements in enumerate(MIGRATIONS[version:], version + 1):
        for statement in statements:
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {number}")
