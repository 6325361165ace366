"""Files written whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cuttingstock.writers.text import printable

StrPath = str | os.PathLike[str]

STANDARD_STREAMS = (1, 2)
SHARING_VIOLATION = 32  # Windows' number for that error


class OutputError(OSError):
    """An output that cannot be written. The message is one line and names the file."""


def write_atomically(path: StrPath, content: bytes) -> None:
    """Replace the file in one step, or raise OutputError and leave it as it was.

    A symbolic link stays a link to the new content. A device or a pipe is written directly.
    """
    with naming_failures(path):
        existing = _writable_status(path)
        stream = _standard_stream(path, existing)
        if stream is not None:
            sys.stdout.flush()
            with os.fdopen(stream, "wb", closefd=False) as file:
                file.write(content)
        elif existing and not stat.S_ISREG(existing.st_mode):
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content, existing)


def check_writable(path: StrPath, *, probe: bool = True) -> None:
    """Raise OutputError if the file could not be written now. Nothing is left behind.

    Only a trial file finds out about a read-only mount, an access list or a full disk. Without
    `probe` the folder is taken to be writable.
    """
    with naming_failures(path):
        existing = _writable_status(path)
        if existing and (not stat.S_ISREG(existing.st_mode) or _standard_stream(path, existing)):
            return
        if probe:
            trial = _temporary_beside(Path(os.path.realpath(path)))
            try:
                trial.write_bytes(b"\n")
            finally:
                _discard(trial)


@contextmanager
def naming_failures(path: StrPath) -> Iterator[None]:
    """Turn what goes wrong with this output into an OutputError that names it."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        if error.errno == errno.ENOENT:
            cause = "its folder does not exist"
        message = f"cannot write {os.fspath(path)}: {cause[:1].lower()}{cause[1:]}"
        raise OutputError(printable(message)) from error


def _writable_status(path: StrPath) -> os.stat_result | None:
    """Return the status of the file that is there, if any, provided that it may be replaced."""
    if "\0" in os.fspath(path):
        raise OutputError("a file name cannot hold a null character")
    if os.fspath(path).endswith(("/", os.sep)) or Path(path).is_dir():
        raise OutputError("it is a folder")
    try:
        status = Path(path).stat()
    except FileNotFoundError:
        return None
    # A rename would succeed, but the owner has asked that the file be left alone.
    if not os.access(path, os.W_OK):
        raise OutputError("the file is read-only")
    if sys.platform == "win32" and stat.S_ISREG(status.st_mode) and _is_held_open(path):
        raise OutputError("it is open in another program, such as Excel; close it there")
    return status


def _is_held_open(path: StrPath) -> bool:
    """Windows replaces no such file. Giving it the name that it has asks for the same right."""
    target = Path(os.path.realpath(path))
    try:
        target.rename(target)
    except OSError as error:
        return getattr(error, "winerror", None) == SHARING_VIOLATION
    return False


def _standard_stream(path: StrPath, status: os.stat_result | None) -> int | None:
    """Recognise /dev/stdout and its like: the file behind them is open, and must not be swapped."""
    if status and Path(path).is_symlink():
        for stream in STANDARD_STREAMS:
            with suppress(OSError):
                if os.path.samestat(status, os.fstat(stream)):
                    return stream
    return None


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".cuttingstock-{os.urandom(8).hex()}.tmp")


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _replace(target: Path, content: bytes, existing: os.stat_result | None) -> None:
    temporary = _temporary_beside(target)
    try:
        with temporary.open("xb") as file:
            if existing:
                _copy_access(existing, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except BaseException:
        _discard(temporary)
        raise


def _copy_access(source: os.stat_result, target: Path) -> None:
    # Some file systems have no owners or modes, and only root may give a file away.
    if hasattr(os, "chown"):
        for owner, group in ((-1, source.st_gid), (source.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, owner, group)
    with suppress(OSError):
        target.chmod(stat.S_IMODE(source.st_mode))
