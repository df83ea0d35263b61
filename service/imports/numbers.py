"""Numbers as people write them. Each cell is read with both decimal marks, and the file must settle which holds."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats
from service.imports.cells import Cells
from service.imports.column import GAPS, Column
from service.imports.names import UNITS

_LONGEST_PLAIN = 24
_POWERS = np.array([float(10**power) for power in range(_LONGEST_PLAIN + 1)])
_FORMS = [
    re.compile(
        rf"[+-]?(?:(?:\d+(?:{mark}\d*)?|{mark}\d+)(?:e[+-]?\d+)?"
        rf"|[1-9]\d{{0,2}}(?:([{group} '’])\d{{3}}(?:\1\d{{3}})*|(?<!\d{{3}})(?:{group}\d\d)+{group}\d{{3}})"
        rf"(?:{mark}\d*)?)",
        re.ASCII,
    )
    for mark, group in ((r"\.", ","), (",", r"\."))
]
_SUFFIX = re.compile(r"(.*\d) ?([a-z]+)\.?")
_HOURS = re.compile(r"(\d+|[1-9]\d{0,2}(?:[,. '’]\d{3})+):([0-5]\d)(?::([0-5]\d))?(?: ?h(?:rs?)?)?", re.ASCII)
_CURRENCY = re.compile(
    r"(?i) ?(?:[a-z]{0,2}\$|[€£¥₹]|\b(?:eur|usd|gbp|chf|aud|cad|sek|nok|dkk|kr)\b\.?) ?|(?<=\d)[.,]-$"
)
_ENDLESS = frozenset(["inf", "+inf", "infinity", "+infinity", "∞", "+∞", "infinite"])


def readings(text: str) -> tuple[float, float, str | None]:
    """The value with a decimal point and with a decimal comma, each NaN if it cannot be, and any unit after it."""
    text, unit = text.lower().replace("−", "-").removeprefix("'"), None
    if len(text) > 60:
        return math.nan, math.nan, None
    if clock := _HOURS.fullmatch(text):
        hours = int(re.sub(r"\D", "", clock[1])) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        return hours, hours, "hours"
    if (suffixed := _SUFFIX.fullmatch(text)) and suffixed[2] in UNITS:
        text, unit = suffixed[1], UNITS[suffixed[2]]
    point = float(re.sub("[, '’]", "", text)) if _FORMS[0].fullmatch(text) else math.nan
    comma = float(re.sub("[. '’]", "", text).replace(",", ".")) if _FORMS[1].fullmatch(text) else math.nan
    return point, comma, unit


def is_number(text: str) -> bool:
    point, comma, _ = readings(text)
    return not (math.isnan(point) and math.isnan(comma))


@dataclass(frozen=True, eq=False)
class Numbers:
    values: list[Floats]  # For each column, with NaN for a blank.
    decimal: str | None
    unit: str | None


def read_numbers(
    columns: Sequence[Column], decimal: str | None, *, lenient: Flags | None = None, counts: bool = False
) -> Numbers:
    """The columns of one file. In `lenient` rows, what is no number is a blank."""
    both = [both_readings(column, lenient, counts or column.role == "count") for column in columns]
    shown = [marks_shown(point, comma) for point, comma, _ in both]
    marks, values, units = set[str]().union(*shown), [], dict[str, Column]()
    for column, (point, comma, suffixes), own in zip(columns, both, shown, strict=True):
        evidence = {decimal} if decimal else own or marks
        if len(evidence) == 1:
            value = point if "point" in evidence else comma
            other = "comma" if "point" in evidence else "point"
            message = f"{{}} has a decimal {other}. Correct the row, or set `decimal`."
            column.check(np.isnan(value) & ~np.isnan(np.fmin(point, comma)), message, "decimal", choices=[other])
        else:
            message = "{} could have a decimal mark or a thousands separator. Set `decimal` to point or comma."
            column.settle((point < comma) | (point > comma), message, "decimal", choices=["point", "comma"])
            value = np.fmin(point, comma)
        for unit, index in suffixes.items():
            units.setdefault(unit, column.take(np.array([index])))
        values.append(value + 0.0)  # No negative zero.
    if len(units) > 1:
        message = f"{{}} is not in {next(iter(units))}. Give every age in one unit."
        raise list(units.values())[1].question(np.array([True]), message)
    return Numbers(values, decimal or (next(iter(marks)) if len(marks) == 1 else None), next(iter(units), None))


def marks_shown(point: Floats, comma: Floats) -> set[str]:
    """The decimal marks that some cell cannot be read without."""
    no_point, no_comma = np.isnan(point), np.isnan(comma)
    return {mark for mark, only in (("point", no_comma & ~no_point), ("comma", no_point & ~no_comma)) if only.any()}


def both_readings(column: Column, lenient: Flags | None, whole: bool = False) -> tuple[Floats, Floats, dict[str, int]]:
    """Each cell with a decimal point and with a decimal comma, and the first cell that has each unit."""
    point, comma, done = _plain(column.cells)
    units: dict[str, int] = {}
    rest = np.flatnonzero(~done & (column.cells.size > 0))
    if len(rest):
        texts, codes = column.cells.take(rest).distinct
        texts = [_CURRENCY.sub("", text) for text in texts] if column.role.endswith("cost") else texts
        read = [(math.inf, math.inf, None) if text.lower() in _ENDLESS else readings(text) for text in texts]
        point[rest], comma[rest] = np.array([each[:2] for each in read])[codes].T
        first = {unit: code for code, (_, _, unit) in reversed(list(enumerate(read))) if unit}
        units = {unit: int(rest[(codes == code).argmax()]) for unit, code in sorted(first.items(), key=lambda x: x[1])}
        bad = np.zeros(len(point), bool)
        bad[rest] = np.array([text.lower() not in GAPS for text in texts])[codes]
        bad &= np.isnan(point) & np.isnan(comma)
        column.demand(bad if lenient is None else bad & ~lenient, "{} is not a number.")
    comma[column.cells.typed] = point[column.cells.typed]
    if whole:  # 1,250 units are not one and a quarter.
        twofold = (point < comma) | (point > comma)
        point[twofold & (point != np.floor(point))] = np.nan
        comma[twofold & (comma != np.floor(comma))] = np.nan
    return point, comma, units


def _plain(cells: Cells) -> tuple[Floats, Floats, Flags]:
    """Both readings of the cells that are digits with at most one mark, and which cells those are."""
    size = np.minimum(cells.size, _LONGEST_PLAIN + 1).astype(np.uint8)
    longest = min(int(size.max(initial=1)), _LONGEST_PLAIN) or 1
    letters = np.stack([cells.eight_bytes(offset) for offset in range(0, longest, 8)], axis=1).view(np.uint8)
    whole = np.zeros(len(cells))
    digits, points, commas, before = np.zeros((4, len(cells)), np.uint8)
    for place in range(longest):
        letter = letters[:, place].copy()
        digit = letter - np.uint8(48)
        is_digit = digit < 10
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        digits += is_digit
        points += letter == 46
        commas += letter == 44
        before += is_digit & (points + commas == 0)
    done = (digits > 0) & (digits + points + commas == size) & (points + commas <= 1)
    value = whole / _POWERS[digits - before]  # Correctly rounded, up to 15 digits.
    if (long := done & (digits > 15)).any():
        exact = letters[long]
        exact[exact == 44] = 46
        value[long] = exact.view(f"S{letters.shape[1]}")[:, 0].astype(float)
    value[~done] = np.nan
    grouped = np.where(
        done & (digits - before == 3) & (before >= 1) & (before <= 3) & (letters[:, 0] != 48), whole, np.nan
    )
    return np.where(commas > 0, grouped, value), np.where(points > 0, grouped, value), done
