"""The one shape of every error: an RFC 9457 problem document."""

from collections.abc import Iterable, Sequence
from http import HTTPStatus
from typing import Any

MEDIA_TYPE = "application/problem+json"

# The domain's messages send a user to another of its functions. A caller over HTTP knows those as routes.
_ROUTES = {
    "`plan()`": "/v1/plan",
    "`score()`": "/v1/posterior/score",
    "`FailureCounts`": "/v1/histogram/fit",
    "`condition_inspection()`": "/v1/inspection/condition",
    "`failure_finding()`": "/v1/inspection/failure-finding",
}


def with_routes(message: str) -> str:
    for function, route in _ROUTES.items():
        message = message.replace(function, route)
    return message


def pointer(path: Iterable[str | int]) -> str:
    """Spell a path into a document as a JSON Pointer (RFC 6901)."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


class Problem(Exception):
    """A request that gets no result, and what the caller can do about it."""

    def __init__(self, status: int, detail: str, errors: Sequence[dict[str, Any]] = ()) -> None:
        super().__init__(detail)
        self.status = status
        self.detail = detail
        self.errors = list(errors)

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from another process."""
        return type(self), (self.status, self.detail, self.errors)

    @classmethod
    def invalid(cls, errors: Sequence[dict[str, Any]]) -> "Problem":
        """A 422 for a list of `{pointer, detail}`, whose own detail repeats the first."""
        errors = [each | {"detail": with_routes(each["detail"])} for each in errors]
        first = errors[0]
        where = f"{first['pointer']}: " if first["pointer"] else ""
        more = f" ({len(errors) - 1} more in `errors`.)" if len(errors) > 1 else ""
        return cls(422, f"{where}{first['detail']}{more}", errors)

    def document(self) -> dict[str, Any]:
        title = HTTPStatus(self.status).phrase
        document = {"type": "about:blank", "title": title, "status": self.status, "detail": self.detail}
        return document | ({"errors": self.errors} if self.errors else {})
