"""The files of the current request and its options, however they were sent."""

import io
from urllib.parse import parse_qsl

from werkzeug.sansio import multipart

from service.http import asking
from service.problems import Problem
from service.settings import Settings

_FIELD = "file"
_MOST_PARTS = 1000
_CHUNK_BYTES = 1 << 16


def received(settings: Settings) -> tuple[list[tuple[str, str]], bytes | list[tuple[str, bytes]]]:
    request = asking.current()
    if request.is_json:
        raise Problem(415, f"Send the file itself, as the body or as the multipart field `{_FIELD}`, and not JSON.")
    options = parse_qsl(_text(request.query_string), keep_blank_values=True, errors="surrogateescape")
    data = asking.body(settings)
    if request.mimetype == "multipart/form-data":
        parts = _parts(data, request.mimetype_params.get("boundary", ""))
        files = [(filename, content) for name, filename, content in parts if name == _FIELD]
        if not files:
            detail = f"Send one file or several in the field `{_FIELD}`. This form has no such field."
            raise Problem.invalid([{"pointer": f"/{_FIELD}", "detail": detail}])
        # Were the form's other fields passed over, an option would be lost without a word.
        return options + [(name, _text(content)) for name, _, content in parts if name != _FIELD], files
    if request.mimetype == "application/x-www-form-urlencoded" and data and b"\n" not in data and b"\r" not in data:
        detail = "The file has no line ends. `curl -d` removes them: use `--data-binary @FILE` or `-F file=@FILE`."
        raise Problem.invalid([{"pointer": "", "detail": detail}])
    return options, data


def _parts(body: bytes, boundary: str) -> list[tuple[str, str, bytes]]:
    """Each part's field, file name and content. Flask's parser would spool to a disk, and there may be none."""
    decoder = multipart.MultipartDecoder(boundary.encode(), max_parts=_MOST_PARTS)
    parts: list[tuple[str, str, io.BytesIO]] = []
    try:
        for start in range(0, len(body), _CHUNK_BYTES):
            decoder.receive_data(body[start : start + _CHUNK_BYTES])
            while not isinstance(event := decoder.next_event(), multipart.NeedData):
                if isinstance(event, multipart.Field | multipart.File):
                    parts.append((event.name or "", getattr(event, "filename", ""), io.BytesIO()))
                elif isinstance(event, multipart.Data):
                    parts[-1][-1].write(event.data)
            if decoder.state is multipart.State.EPILOGUE:
                return [(name, filename, content.getvalue()) for name, filename, content in parts]
    except ValueError:
        pass
    raise Problem(400, "The multipart body is cut short or malformed, or `Content-Type` does not give its boundary.")


def _text(sent: bytes) -> str:
    return sent.decode(errors="surrogateescape")
