"""What a file unpacks to and what reading it will take in memory, judged from its first lines without reading it."""

import io
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass

from service.imports.packing import GZIP, OLD_WORKBOOK, gzip_size

_SAMPLE_BYTES = 1 << 16
# Fitted to the peak memory of narrow and wide life tables and logs, which they give to within a fifth.
_A_BYTE, _A_CELL, _A_ROW, _A_DATED_ROW = 5, 40, 90, 210
_A_BYTE_OF_XML, _A_BYTE_OF_XLS = 6, 10
_DATE = re.compile(rb"\d[-/.]\w{1,3}[-/.]\d")


@dataclass(frozen=True)
class Footprint:
    unpacked_bytes: int
    """What an archive says of itself, or 0. The reader finds out whether that is true, or the archive is broken."""
    memory_bytes: float


def footprint(data: bytes) -> Footprint:
    if data.startswith(OLD_WORKBOOK):
        return Footprint(0, _A_BYTE_OF_XLS * len(data))
    if not data.startswith((GZIP, b"PK\x03\x04")):
        return Footprint(0, _of_text(data[:_SAMPLE_BYTES], len(data)))
    with suppress(zipfile.BadZipFile, zlib.error, ValueError, OverflowError, RuntimeError, EOFError, OSError):
        if data.startswith(GZIP):
            size, start = gzip_size(data), zlib.decompressobj(wbits=31).decompress(data[:_SAMPLE_BYTES], _SAMPLE_BYTES)
            return Footprint(size, _of_text(start, size))
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            size, largest = sum(each.file_size for each in members), max(members, key=lambda each: each.file_size)
            if not largest.filename.lower().endswith((".csv", ".tsv", ".txt")):
                return Footprint(size, _A_BYTE_OF_XML * sum(each.file_size for each in members if _is_xml(each)))
            if largest.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                return Footprint(size, 0)
            with archive.open(largest) as stream:
                return Footprint(size, _of_text(stream.read(_SAMPLE_BYTES), size))
    return Footprint(0, 0)


def _is_xml(member: zipfile.ZipInfo) -> bool:
    return member.filename.lower().endswith(".xml")


def _of_text(start: bytes, size: int) -> float:
    text = start.replace(b"\0", b"")  # As UTF-16 has them.
    rows = [row for row in text.splitlines() if row]
    cells = len(rows) + max(map(text.count, (b",", b";", b"\t", b"|")))
    dated = sum(bool(_DATE.search(row)) for row in rows)
    sampled = _A_BYTE * len(text) + _A_CELL * cells + _A_ROW * len(rows) + _A_DATED_ROW * dated
    return sampled * size / max(len(start), 1)
