"""The trade files in a zip, which is unpacked in memory only."""

import io
import zipfile
import zlib

from cuttingstock.errors import OrderError, one_line
from cuttingstock.readers.folders import check_job_size, is_hidden, is_trade_file, name_order
from cuttingstock.readers.sources import Contents, Source
from cuttingstock.values.limits import MAX_FILE_BYTES

_ENCRYPTED = 0x1
# zipfile unpacks the other methods without regard to the size that is asked for.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, RuntimeError)


def unpack(source: Source) -> Contents:
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            entries = archive.infolist()
            shown = [e for e in entries if not is_hidden(e.filename) and e.filename[-1:] != "/"]
            wanted = [entry for entry in shown if is_trade_file(entry.filename)]
            check_job_size(source.label, len(entries), sum(entry.file_size for entry in wanted))
            wanted.sort(key=lambda entry: name_order(entry.filename))
            members = tuple(_member(source, archive, entry) for entry in wanted)
    except OrderError:
        raise
    except _DAMAGE:
        raise OrderError(f"{source.label}: is not a zip file, or is damaged") from None
    return Contents(members, tuple(e.filename for e in shown if not is_trade_file(e.filename)))


def _member(source: Source, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Source:
    name = source.name + "/" + entry.filename.replace("\\", "/")
    if entry.flag_bits & _ENCRYPTED:
        fault = "has a password; unpack the zip, and name its folder"
    elif entry.compress_type not in _METHODS:
        fault = "is not packed with Deflate; unpack the zip, and name its folder"
    elif entry.file_size > MAX_FILE_BYTES:
        fault = f"is over the limit of {MAX_FILE_BYTES >> 20} MB"
    else:
        try:
            with archive.open(entry) as stream:  # a size that is understated fails the CRC
                content = stream.read(entry.file_size + 1)
        except _DAMAGE:
            fault = "is damaged; ask for the zip again"
        else:
            return Source(name, content)
    raise OrderError(f"{one_line(name)}: {fault}")
