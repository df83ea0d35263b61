"""A fleet's assets as CSV for a spreadsheet, with no Python code run for each number."""

import codecs
import io
import re
from typing import Any

import msgspec
import numpy as np
import orjson

from domain.arrays import blocks
from service.schemas.columns import Texts
from service.schemas.fleet import FleetAssetPlansSchema
from service.schemas.shutdowns import AssetShutdownsSchema

_FIELDS = FleetAssetPlansSchema().fields | AssetShutdownsSchema().fields
_ROWS_AT_ONCE = 1 << 11
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
# Spreadsheets in much of Europe divide at semicolons, and some at tabs.
_DIVIDER = re.compile(r'[",;\t\r\n]')
# Finds either in cells that each follow a NUL.
_SUSPECT = re.compile(r'[",;\t\r\n]|\0\s*[=+\-@＝＋－＠]')


class _Result(msgspec.Struct):
    """The part of a fleet's result that is its table. Each column is left unparsed, where it lies."""

    assets: dict[str, msgspec.Raw]


def asset_table(result: bytes) -> bytes:
    """RFC 4180, with an empty cell for null. Excel needs a byte-order mark to read anything but ASCII as UTF-8.

    Parsed whole, the result would take several times its own size. So one column at a time is parsed and packed into
    blocks of rows, and each block is let go once it is written.
    """
    columns = msgspec.json.decode(result, type=_Result).assets
    packed = [_packed(msgspec.json.decode(raw), isinstance(_FIELDS[name], Texts)) for name, raw in columns.items()]
    table = io.BytesIO()
    if not all(block.isascii() for column in packed for block in column if isinstance(block, bytes)):
        table.write(codecs.BOM_UTF8)
    table.write(",".join(columns).encode() + b"\r\n")
    while packed[0]:
        cells = [_cells(column.pop()) for column in packed]
        table.write(b"\r\n".join(map(b",".join, zip(*cells, strict=True))) + b"\r\n")
    return table.getvalue()


def _packed(values: list[Any], text: bool) -> list[Any]:
    """A column's blocks, the last first: texts as JSON, and numbers as arrays with NaN for null."""
    each = (values[block] for block in blocks(len(values), _ROWS_AT_ONCE))
    return [msgspec.json.encode(block) if text else np.array(block, float) for block in each][::-1]


def _cells(block: Any) -> list[bytes]:
    if isinstance(block, bytes):
        return _texts(orjson.loads(block))
    return orjson.dumps(block, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].replace(b"null", b"").split(b",")


def _texts(values: list[Any]) -> list[bytes]:
    plain = set(map(type, values)) == {str} and not _SUSPECT.search("\0" + "\0".join(values))
    return list(map(str.encode, values if plain else map(_cell, values)))


def inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def _cell(value: str | int | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = inert(value)
    return '"' + text.replace('"', '""') + '"' if _DIVIDER.search(text) else text
