"""From bytes to text: what kind of file this is, and in which encoding."""

import codecs
import re

from domain.errors import Caveat
from service.imports.unclear import Unclear, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"PAR1|SQLite format|7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY": "a database or an archive",
}
_OTHER_TEXTS = {
    r'\{\s*["}]|\[\s*(?:[{\["\]]|[\d.]+\s*,)': "JSON",
    r"(?i)<(?:\?xml|!doctype|html|table|meta|head|body)|MIME-Version:": "a web page or XML",
    r"\{\\rtf": "a rich text document",
}
_WESTERN = ("cp1252", "cp850", "mac_roman")
_USUAL = frozenset("äöüßéèêëàâáãçíîïñóôõúùûåæøœÄÖÜÉÈÀÁÇÍÑÓÚÅÆØ°µ€£§²³–—’‘“”«»×±·ºª½¼¾®©…\xa0")
_COMMON = ("utf-8", "cp1252", "cp1250", "cp1251", "cp850", "mac_roman", "shift_jis", "gb18030", "utf-16")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060]")
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_FULL_WIDTH = re.compile("[\uff0d-\uff1a]")  # Digits, and the marks in numbers and dates.
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 31)])


def not_a_table(what: str) -> Unclear:
    return Unclear(f"The file is {what}. Save the table as CSV or XLSX, and send that.")


def decode(data: bytes, encoding: str | None, caveats: list[Caveat]) -> tuple[bytes, str]:
    """The text as UTF-8 with plain spaces and line ends, and the encoding that it came in."""
    for signature, what in _OTHER_FILES.items():
        if re.match(signature, data):
            raise not_a_table(what)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data[3:], None
    encoding = marked or encoding or _wide(data)
    if encoding is None and data.isascii():
        encoding = "utf-8"
    else:
        text, encoding = (_as(data, encoding), encoding) if encoding else _unmarked(data, caveats)
        data = plain(text).encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.rstrip(b"\x1a\0")
    head = data[:4096]
    if b"\0" in data or len(head.translate(None, _CONTROLS)) < 0.98 * len(head):
        raise not_a_table("not text, or is damaged")
    for opening, what in _OTHER_TEXTS.items():
        if re.match(opening, head.decode(errors="ignore").lstrip()):
            raise not_a_table(what)
    return data, encoding


def plain(text: str) -> str:
    """Without invisible marks, and with one kind of space and of digit."""
    if text.isascii():
        return text
    return _FULL_WIDTH.sub(lambda wide: chr(ord(wide[0]) - 0xFEE0), _SPACES.sub(" ", _INVISIBLE.sub("", text)))


def _as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna", "unicode-escape", "raw-unicode-escape"):
            raise LookupError(encoding)
        return data.decode(encoding)
    except UnicodeError:
        message = f"The file is not {quoted(encoding)} text throughout. Set `encoding`, or save it again as UTF-8."
    except (LookupError, ValueError):
        message = f"There is no encoding {quoted(encoding)}. Set `encoding` to one such as utf-8 or cp1252."
    raise Unclear(message, options=["encoding"], choices=_COMMON, value=encoding)


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark shows by the zero beside each digit and delimiter."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) <= min(len(data), 4096) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _unmarked(data: bytes, caveats: list[Caveat]) -> tuple[str, str]:
    try:
        return data.decode(), "utf-8"
    except UnicodeDecodeError:
        text, encoding = _legacy(data)
    detail = f"The file does not say its encoding, and was read as {encoding}. If names look wrong, set `encoding`."
    caveats.append(Caveat("encoding_assumed", detail))
    return text, encoding


def _legacy(data: bytes) -> tuple[str, str]:
    """A few accents are too little for statistics, so the Western code pages are tried first."""
    runs = re.findall(rb"[\x80-\xff]+", data[:1_000_000])
    if max(map(len, runs), default=0) <= 3:
        for encoding in _WESTERN:
            if _USUAL.issuperset(b"".join(runs).decode(encoding, "replace")):
                return data.decode(encoding, "replace"), encoding
    mostly = data.decode(errors="surrogateescape")
    if len(re.findall("[^\0-\x7f]", mostly[:1_000_000])) >= 4 * len(_STRAY.findall(mostly[:1_000_000])):
        return _STRAY.sub(lambda stray: _either(bytes([ord(stray[0]) - 0xDC00])), mostly), "utf-8 and cp1252"
    if (
        re.fullmatch(rb"(?:[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]+ )+", b" ".join(runs[:50]) + b" ")
        and len(max(runs, key=len)) > 3
    ):
        return data.decode("cp1251", "replace"), "cp1251"  # Whole words, with a capital only at the start.
    lines = data.splitlines(keepends=True)
    accented = [line for line in lines if not line.isascii()]
    if sum(line.decode(errors="ignore").encode() == line for line in accented) > len(accented) / 4:
        return "".join(map(_either, lines)), "utf-8 and cp1252"

    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    likely = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5", "cp850"]
    best = from_bytes(b"".join(accented[:500]), cp_isolation=likely).best()
    encoding = best.encoding if best else "cp1252"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError:
        return data.decode("latin-1"), "latin-1"


def _either(line: bytes) -> str:
    """A line of a file that was joined from two."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")
