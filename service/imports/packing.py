"""Archives, and what they may unpack to. The workbook parser is native and allocates whatever a file claims."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from xml.parsers import expat

from service import limits
from service.imports.decoding import not_a_table
from service.imports.unclear import Unclear

OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
"""How an .xls file begins, and any other workbook that has a password."""

GZIP = b"\x1f\x8b"

_MOST_EMPTY = 5_000_000
_TAG = rb"<(?:[\w.-]{1,40}:)?"
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d*)["'](?![^<>]*(?:/>|></c>))""")
_UNPLACED = re.compile(_TAG + rb"c(?:>|\s(?![^<>]*\br\s*=))")
_SHARED = re.compile(rb"""\st\s*=\s*["']s["'][^<>]*>\s*<[^<>]*>\s*(\d{1,9})""")


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        KeyError,
        SyntaxError,
        ValueError,
    ) as error:
        if isinstance(error, Unclear):
            raise
        raise not_a_table("damaged, cut short or locked with a password") from error


def unpack(data: bytes) -> bytes | zipfile.ZipFile:
    """A workbook's archive, or else the file's bytes: those of its one member, if it is packed."""
    with refusing_damage():
        if data.startswith(GZIP):
            _check_size(gzip_size(data))
            stream, size = gzip.GzipFile(fileobj=io.BytesIO(data)), 0
            while chunk := stream.read(1 << 20):
                size += len(chunk)
                _check_size(size)
            return gzip.decompress(data)
        if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return data
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_size(sum(member.file_size for member in archive.infolist()))
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
            raise not_a_table("packed by an unusual method")
        names = [name for name in archive.namelist() if not name.endswith("/") and not name.startswith("__MACOSX")]
        if "xl/workbook.xml" in names:
            _check_workbook(archive)
            return archive
        if "content.xml" in names and "mimetype" in names:
            if b"spreadsheet" in member_of(archive, archive.getinfo("mimetype")):
                open_document_errors(member_of(archive, archive.getinfo("content.xml")))
                return archive
        elif len(names) == 1 and names[0].lower().endswith((".csv", ".tsv", ".txt")):
            return member_of(archive, archive.getinfo(names[0]))
    raise not_a_table("an archive or a document, but no workbook")


def gzip_size(data: bytes) -> int:
    """What a gzip file's last bytes say that it unpacks to, or 0 if that cannot be, as when it is cut short."""
    claimed = int.from_bytes(data[-4:], "little")
    return claimed if len(data) < claimed < len(data) * 1032 else 0  # No gzip packs tighter.


def member_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than the size that it declares: one that understates it fails its checksum."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + letter - 64
    return number


def _check_size(size: int) -> None:
    if refusal := limits.UNPACKED.refusal(size):
        raise Unclear(f"The file unpacks to too much. {refusal}")


def check_span(cells: int, written: int) -> None:
    """Refuse a sheet whose rows times columns are too many, or far more than the bytes `written` for it could fill."""
    cure = "Delete any stray cell far below or beside the table."
    if cells > _MOST_EMPTY + written:
        raise Unclear(f"The workbook spans too many cells: {cells:,}, nearly all empty. {cure}")
    if refusal := limits.VALUES.refusal(cells):
        raise Unclear(f"The workbook spans too many cells. {cure} {refusal}")


def open_document_errors(xml: bytes) -> dict[str, list[tuple[int, int]]]:
    """Check the size of an .ods file, and give each sheet's cells that hold an error, as (row, column) from 0.

    A row, a cell or a space may say that it is repeated, any number of times.
    """
    parser, tally = expat.ParserCreate(), _OpenDocumentTally(len(xml))
    parser.StartElementHandler, parser.CharacterDataHandler = tally.start, tally.text
    if b"<!DOCTYPE" in xml:
        raise ValueError
    try:
        parser.Parse(xml, True)
    except (expat.ExpatError, LookupError) as error:
        raise ValueError from error
    return tally.errors


class _OpenDocumentTally:
    """Follows the XML of an .ods file, and checks how many cells and how much text its sheets come to."""

    def __init__(self, written: int) -> None:
        self._written = written
        self._earlier = self._text = 0  # The cells of the sheets before, and the characters so far.
        self._rows = self._columns = self._width = self._height = 0
        self._row_times = self._times = 1
        self.errors, self._sheet = dict[str, list[tuple[int, int]]](), ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name, given = tag.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "table":
            self._earlier += self._width * self._height
            self._rows = self._width = self._height = 0
            self._sheet = given.get("name", "")
        elif name == "table-row":
            self._row_times, self._columns = abs(int(given.get("number-rows-repeated", 1))), 0
            self._rows += self._row_times
        elif name in ("table-cell", "covered-table-cell"):
            times = abs(int(given.get("number-columns-repeated", 1)))
            self._columns, self._times = self._columns + times, times * self._row_times
            if any("value" in key or key == "formula" for key in given):
                self._width, self._height = max(self._width, self._columns), self._rows
                check_span(self._earlier + self._width * self._height, self._written)
                self.text(given.get("string-value", "") + given.get("formula", ""))
            if attributes.get("calcext:value-type") == "error":
                rows, columns = (
                    range(self._rows - self._row_times, self._rows),
                    range(self._columns - times, self._columns),
                )
                self.errors.setdefault(self._sheet, []).extend(product(rows, columns))
        elif name == "s":
            self._text += self._times * abs(int(given.get("c", 1)))
            _check_size(self._text)

    def text(self, characters: str) -> None:
        self._text += self._times * len(characters.strip())
        if self._times > 1:
            _check_size(self._text)


def _check_workbook(archive: zipfile.ZipFile) -> None:
    strings = [0]
    cells = text = written = 0
    for member in sorted(archive.infolist(), key=lambda member: "sharedstrings" not in member.filename.lower()):
        xml = member_of(archive, member)
        claimed = [int(count[:20]) for count in re.findall(rb"""ount\s*=\s*["'](\d{7,})""", xml)]
        if "sharedstrings" in member.filename.lower():
            strings = [len(item) for item in re.split(_TAG + rb"si\b", xml)[1:]] or strings
        elif b"sheetData" in xml:
            cells += _span(xml)
            written += len(xml)
            check_span(cells, written)
            if max(strings) > 200:  # A long string is copied into every cell that refers to it.
                text += sum(strings[index] for index in map(int, _SHARED.findall(xml)) if index < len(strings))
                _check_size(text)
        check_span(most := max(claimed, default=0), most)


def _span(xml: bytes) -> int:
    """The rows times the columns from A1 to the sheet's furthest value."""
    height, letters = 0, {b"A"}
    for match in _PLACE.finditer(xml):
        if match[1]:
            letters.add(match[1])
            height = max(height, int(match[2][:12] or 0))
    width = max(map(column_number, letters))
    if _UNPLACED.search(xml):  # Such a cell follows the one before it.
        rows = re.split(_TAG + rb"row\b", xml)
        numbers = re.findall(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""", xml)
        height = max(map(int, numbers), default=0) + len(rows)
        width += max(len(_UNPLACED.findall(row)) for row in rows)
    return height * width
