"""From an XLSX, XLS or ODS workbook to the cells of its sheets, as text."""

import datetime as dt
import io
import re
import struct
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from service.imports.cells import Grid
from service.imports.decoding import not_a_table, plain
from service.imports.packing import check_span, column_number, member_of, open_document_errors, refusing_damage

# The parser gives a blank for both, and a blank can mean "still running".
_ERROR = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? t="e"')
_UNCOMPUTED = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
# An .xls file is a stream of records. These begin a worksheet, and hold an error as a constant or from a formula.
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\0)..[\0\x07\x0f\x17\x1d\x24\x2a]\x01|\x06\x00..(...\0)..\x02\0.\0\0\0\xff\xff", re.DOTALL
)


def read_workbook(
    data: bytes, archive: zipfile.ZipFile | None, wanted: Sequence[str]
) -> tuple[dict[str, Grid], list[str]]:
    """The cells of the `wanted` sheets that it has, or else of all that are shown; and the names of all its sheets."""
    try:
        with refusing_damage():
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            names = [sheet.name for sheet in sheets]
            shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
            chosen = [name for each in wanted if (name := sheet_named(each, names))] or shown or names
            return {name: _grid(book, archive, name, data) for name in chosen}, names
    except BaseException as error:
        # A native panic is no Exception, and its class cannot be imported.
        if isinstance(error, CalamineError | OverflowError) or type(error).__name__ == "PanicException":
            raise not_a_table("a damaged workbook, or one with a password") from error
        raise


def sheet_named(wanted: str, names: Sequence[str]) -> str | None:
    by_key = {str(number): name for number, name in enumerate(names, 1)}
    return (by_key | {name.strip().casefold(): name for name in names}).get(wanted.strip().casefold())


def _grid(book: CalamineWorkbook, archive: zipfile.ZipFile | None, name: str, data: bytes) -> Grid:
    sheet = book.get_sheet_by_name(name)
    if archive is None:  # Any other was checked before it was parsed.
        check_span(sheet.total_height * sheet.total_width, len(data))
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for row, column, text in _without_value(book, archive, name, data):
        if 0 <= row < len(rows) and column < len(rows[row]):
            rows[row][column] = text
    spare = sum(map(len, rows))  # Overlapping ranges must not make this quadratic.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if spare > 0 and top < len(rows) and left < len(rows[top]):  # A value merged down holds for each row.
            for covered in rows[top + 1 : bottom + 1]:
                covered[left] = rows[top][left]
                spare -= 1
    rows = [row if row.count("") < len(row) else [] for row in rows]
    typed = (not isinstance(value, str) for row in rows for value in row)
    return Grid.of([[_text(value) for value in row] for row in rows], typed)


def _without_value(
    book: CalamineWorkbook, archive: zipfile.ZipFile | None, name: str, data: bytes
) -> Iterator[tuple[int, int, str]]:
    """The row and column, from 0, of each cell that holds an error or was never computed, and the text to show."""
    if archive is None:
        sheets = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        streams = data.split(_XLS_SHEET)[1:]
        for match in _XLS_ERROR.finditer(streams[sheets.index(name)] if len(streams) == len(sheets) else data):
            row, column = struct.unpack("<HH", match[1] or match[2])
            yield row, column, "#ERROR"
    elif "xl/workbook.xml" in archive.namelist():
        xml = _xml_of(archive, name)
        for pattern, sign, text in ((_ERROR, b't="e"', "#ERROR"), (_UNCOMPUTED, b"<f>", "#UNCOMPUTED")):
            for letters, number in pattern.findall(xml) if sign in xml else ():
                yield int(number) - 1, column_number(letters) - 1, text
    elif b'value-type="error"' in (xml := member_of(archive, archive.getinfo("content.xml"))):
        yield from ((*place, "#ERROR") for place in open_document_errors(xml).get(name, ()))


def _xml_of(archive: zipfile.ZipFile, name: str) -> bytes:
    def elements(path: str) -> list[dict[str, str]]:
        xml = member_of(archive, archive.getinfo(path))
        if b"<!DOCTYPE" in xml:
            raise ValueError(path)
        try:
            root = ElementTree.fromstring(xml)
        except LookupError as error:  # An unknown encoding.
            raise ValueError(path) from error
        return [{key.rpartition("}")[2]: value for key, value in item.attrib.items()} for item in root.iter()]

    ids = [item["id"] for item in elements("xl/workbook.xml") if item.get("name") == name and "id" in item]
    targets = [item["Target"] for item in elements("xl/_rels/workbook.xml.rels") if item.get("Id") in ids]
    paths = {"xl/" + target.lstrip("/").removeprefix("xl/") for target in targets}
    return next((member_of(archive, member) for member in archive.infolist() if member.filename in paths), b"")


def _text(value: object) -> str:
    if isinstance(value, str):
        return plain(value)
    if isinstance(value, dt.timedelta):
        return f"{value.total_seconds() / 3600!r} h"
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else repr(value)
    return str(value)
